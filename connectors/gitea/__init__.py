"""Reads issues and releases from Gitea or Forgejo, and keeps a report on an issue there."""
