"""Brings a night's report to its destinations, each once."""
