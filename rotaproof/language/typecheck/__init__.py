"""Checks the names, units and scopes in parsed definitions, and builds a `RuleSet` from them."""
