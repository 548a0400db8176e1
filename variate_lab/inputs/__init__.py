"""Distributions from what people type, and from their data files."""
