"""Decides whether some rules imply others, by trying proofs and witnesses in turn until one is found."""
