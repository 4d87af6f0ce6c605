"""The artist's own pictures, as fields on the globe."""
