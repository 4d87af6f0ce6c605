"""Moving plates, and the continents, ranges and sea floor that they make."""
