"""A map says where things are in a file. `detection` proposes one, a user may correct it, and `layouts` follow it."""
