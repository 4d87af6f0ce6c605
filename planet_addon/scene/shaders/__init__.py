"""Shader graphs, written as formulas."""
