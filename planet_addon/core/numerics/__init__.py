"""Mathematics that knows nothing of planets: noise, the sphere, curves, colour and meshes."""
