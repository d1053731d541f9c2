"""Renders blocks as text for a terminal."""
