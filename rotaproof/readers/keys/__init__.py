"""Finds and parses a hospital's key to its shift codes, wherever it is written."""
