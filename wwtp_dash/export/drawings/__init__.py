"""Drawings of one design, as SVG for the pages and for every export."""
