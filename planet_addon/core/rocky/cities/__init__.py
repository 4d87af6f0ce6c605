"""Settlements and their lights."""
