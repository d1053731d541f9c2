"""Writes rotas as CSV, workbooks and calendars. Each file gives the same rotas when it is read back."""

from rotaproof.writers.calendar import to_ics
from rotaproof.writers.canonical import to_csv
from rotaproof.writers.workbook import to_xlsx

__all__ = ["to_csv", "to_ics", "to_xlsx"]
