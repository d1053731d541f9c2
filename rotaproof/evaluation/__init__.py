"""Evaluates rules on a real rota, in exact whole numbers and without a solver."""

from rotaproof.evaluation.evaluator import Breach, Evaluator
from rotaproof.evaluation.figures import Figure

__all__ = ["Breach", "Evaluator", "Figure"]
