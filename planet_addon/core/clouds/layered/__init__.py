"""Clouds in three decks, each at its own height."""
