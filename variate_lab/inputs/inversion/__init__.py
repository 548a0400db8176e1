"""Integrating a formula and inverting its cdf numerically. Nothing here reads text."""
