"""Issue exports, count tables, effort files and run logs, as people really save them."""
