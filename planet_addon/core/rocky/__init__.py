"""Planets with solid ground."""
