"""From issues to distinct bugs, their severity and their daily counts."""
