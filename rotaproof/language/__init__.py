"""The rule language, which turns .rules files and SPECs into checked trees."""

from rotaproof.language.parsing.loader import built_in_names
from rotaproof.language.ruleset import Rule, RuleSet
from rotaproof.language.spec import Rules, load_rules, parse_rules

__all__ = ["Rule", "RuleSet", "Rules", "built_in_names", "load_rules", "parse_rules"]
