"""Builds worlds, which are rotas whose entries are unknowns. There is a module for each way in which they can vary."""
