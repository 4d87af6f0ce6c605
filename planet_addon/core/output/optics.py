"""Constants of light that the shaders and the thumbnails share."""

SUN_STRENGTH = 3.9
"""The studio's sun, which lights a cloud just to white under the Standard view transform."""

EARTH_DEPTH = 0.265
"""Earth's vertical optical depth in blue light: 33.1 per 10^6 m over 8 km."""

SCATTERED_LOSS = 0.22
"""Most light that is scattered on its way from the ground still arrives by another path. Counting
only this share as lost stands in for multiple scattering, and keeps clouds white."""

SKYLIGHT = 0.35
"""The share of the sunlight scattered overhead that lights the ground."""

FILL_LIGHT = 0.05
"""The strongest fill light, as a share of the sun's."""

CLOUD_SHADOW = 0.75
"""The share of sunlight that an opaque cloud stops. The rest diffuses through."""
