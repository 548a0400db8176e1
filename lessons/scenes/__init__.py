"""Scenes and parts of scenes that more than one lesson shows."""
