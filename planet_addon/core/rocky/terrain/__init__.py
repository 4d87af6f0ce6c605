"""Heights before erosion, from noise, plates or a height map."""
