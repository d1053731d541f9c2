"""Follows each table's map: works out whose day each cell is, and claims the cells that it reads."""
