"""Reads rotas from iCalendar (.ics) files."""
