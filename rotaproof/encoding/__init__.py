"""Translates rules into formulas for the solver. Its modules mirror those of `evaluation`."""
