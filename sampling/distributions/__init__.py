"""The named families, tables and piecewise cdfs, with their parameters."""
