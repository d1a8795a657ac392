"""Shipgauge: is another day of testing still worth its cost?"""
