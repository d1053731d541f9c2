"""Finds how far a figure can go: rotas push it up, and proofs bound it."""
