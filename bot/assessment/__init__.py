"""Turns a release's bugs into checks and a verdict, and says what shipping would carry."""
