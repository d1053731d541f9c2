"""The search engines behind the queries that need the solver."""
