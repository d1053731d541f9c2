"""Builds formulas that have a solution for every breach, in a rota of any length.

If the solver finds that they have no solution, there can be no breach.
"""
