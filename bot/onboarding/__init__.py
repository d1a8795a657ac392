"""What `shipgauge init` and `shipgauge doctor` do."""
