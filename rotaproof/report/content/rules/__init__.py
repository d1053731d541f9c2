"""The reports on rules themselves: comparisons, rankings, worst cases, faults and the reference."""
