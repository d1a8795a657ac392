"""Stopping models: arrays in, a result out. No I/O, no dates, no config files."""
