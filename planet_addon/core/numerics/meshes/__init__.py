"""Meshes on the unit sphere, as arrays."""
