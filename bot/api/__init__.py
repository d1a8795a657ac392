"""The functions and classes that Python programs import from `bot`."""
