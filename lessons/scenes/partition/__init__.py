"""Discrete partitioning as a picture."""
