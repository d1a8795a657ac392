"""Lets `python -m bot` stand for `shipgauge`."""

from bot.cli import main

main()
