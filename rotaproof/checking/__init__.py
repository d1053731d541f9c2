"""Checks a rota against a set of rules: each rule's verdict, and what that verdict turns on. It uses no solver."""
