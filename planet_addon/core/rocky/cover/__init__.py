"""What covers the ground and the sea, and its colour."""
