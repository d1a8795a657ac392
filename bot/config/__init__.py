"""The validated TOML file that describes one release."""
