"""The reports on real rotas: checks, changes, swaps, hours, proofs, repairs and new rotas."""
