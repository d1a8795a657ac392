"""The sentences of the report, with a file for each of its parts. They hold no markup."""
