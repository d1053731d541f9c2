"""Writes changed cells into an xlsx workbook, leaving the rest of it as it was."""
