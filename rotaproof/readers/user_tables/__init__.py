"""Reads the small tables that a user gives beside a rota, or in place of one."""
