"""GitHub and GitHub Enterprise Server: reads through GraphQL, writes through REST."""
