"""Turns the text of a rule file, and the files that it includes, into named definitions."""
