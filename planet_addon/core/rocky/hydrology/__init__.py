"""Flow routing, stream-power erosion, lakes and river networks, on the cells."""
