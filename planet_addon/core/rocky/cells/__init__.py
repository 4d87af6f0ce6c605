"""The Voronoi cells that a world is simulated on, and interpolation between them."""
