"""Says of any issue, from any source, whether it is a bug and how severe it is."""
