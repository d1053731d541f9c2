"""Reads a grid: a table with days in one direction, and people or roles in the other."""
