"""Landforms of every age, which bury, cut and stain each other, wherever the seed puts them."""
