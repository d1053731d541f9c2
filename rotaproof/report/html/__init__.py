"""Renders a report as one HTML file that needs nothing else, and a witness as an SVG picture."""

from rotaproof.report.content.sources import Source
from rotaproof.report.html.document import render, render_briefing
from rotaproof.report.html.poster import witness_pictures, witness_svg

__all__ = ["Source", "render", "render_briefing", "witness_pictures", "witness_svg"]
