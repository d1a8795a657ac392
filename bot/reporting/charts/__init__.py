"""The page's charts. Importing this loads Matplotlib, so only the formats with pictures do."""
