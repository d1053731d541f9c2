"""Encodes rolling rotas as round trips through an automaton, whose size does not grow with the number of weeks."""
