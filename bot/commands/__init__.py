"""Waivers and answers that people write as comments on the release issue."""
