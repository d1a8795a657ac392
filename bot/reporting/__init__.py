"""From an assessment to words: one neutral report, and a file for each format that shows it."""
