"""Finds what in the data has an innocent reading and a worrying one, and how to ask about it."""
