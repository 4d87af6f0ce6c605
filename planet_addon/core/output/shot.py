"""Where the studio's camera and sun go, in the planet's own space and in planet radii."""

import math
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.sphere import cross, direction, dot, normalize
from ..recipe.parameters import Section, number
from .optics import regolith_gain

MARGIN = 1.08
WIDEST_FIELD = 50.0
"""Degrees across the picture's shorter side, once the camera is too near to fit the planet in."""

NEAR, FAR = 1.3, 2.5
"""The distances between which the ground ceases to fill the picture."""
TWILIGHT, NIGHT_STOPS = 0.1, 2.0
CLOUD_STOPS, DUST_STOPS = -0.7, 0.2

LANDSCAPE_FIELD = 60.0
"""Degrees across the longer side of a view toward the horizon."""


@dataclass(frozen=True)
class Shot(Section):
    latitude: float = number(15.0, "Latitude", "The place looked at", (-90, 90), unit="deg")
    longitude: float = number(
        0.0, "Longitude", "The place looked at", (-360, 360), (-180, 180), "deg"
    )
    distance: float = number(
        9.0,
        "Distance",
        "From the planet's centre, in its radii",
        (0.05, 1000),
        (1.1, 20),
        unit="radii",
    )
    pitch: float = number(
        0.0,
        "Pitch",
        "0 looks straight down on the place, 90 sees it on the horizon",
        (0, 90),
        unit="deg",
    )
    heading: float = number(
        0.0, "Heading", "The compass bearing of the picture's top", (-360, 360), (-180, 180), "deg"
    )
    sun_angle: float = number(
        48.0,
        "Sun Angle",
        "From overhead: 0 is a full disc, 90 half lit or sunset, and 150 a crescent",
        (-180, 180),
        unit="deg",
    )
    sun_bearing: float = number(
        -68.0,
        "Sun Bearing",
        "Where the sun lies, clockwise from the picture's top",
        (-360, 360),
        (-180, 180),
        "deg",
    )

    def frame(self) -> tuple[Floats, Floats, Floats]:
        """Level right and ahead at the place looked at, and straight up from it."""
        up = direction(math.radians(self.latitude), math.radians(self.longitude))
        east = direction(0.0, math.radians(self.longitude + 90))
        ahead = _turn(cross(up, east), east, self.heading)
        return cross(ahead, up), ahead, up

    def camera_axes(self) -> Floats:
        """Columns: the picture's right and up, and the direction back toward the eye."""
        right, ahead, up = self.frame()
        back = _turn(up, -ahead, self.pitch)
        return np.stack([right, cross(back, right), back], axis=1)

    def eye(self, ground: float = 1.0) -> Floats:
        """`ground` is the radius of the place looked at."""
        return self.frame()[2] * ground + self.camera_axes()[:, 2] * self.range(ground)

    def range(self, ground: float = 1.0) -> float:
        """From the eye to the place looked at."""
        pitch = math.radians(self.pitch)
        across = math.sqrt(max(self.distance**2 - (ground * math.sin(pitch)) ** 2, 0.0))
        return across - ground * math.cos(pitch)

    def sun(self) -> Floats:
        right, ahead, up = self.frame()
        return _turn(up, _turn(ahead, right, self.sun_bearing), self.sun_angle)

    def is_dark(self) -> bool:
        """Whether the picture holds neither sunlit ground nor the sun, so that stars would show."""
        eye = self.eye()
        horizon = math.acos(min(1.0 / max(self.distance, 1.0), 1.0))
        return bool(
            dot(normalize(eye), self.sun()) < -math.sin(min(horizon + TWILIGHT, math.pi / 2)) + 1e-4
        )

    @property
    def nearness(self) -> float:
        """1 where the land is the subject, and 0 from higher up, where the clouds are."""
        return float(np.interp(self.distance, (1.035, 1.055), (1.0, 0.0)))

    def exposure(self, is_cloudy: bool = False, regolith: float = 0.0) -> float:
        """In stops: as a photographer would set it when the ground fills the picture."""
        filled = float(np.interp(self.distance, (NEAR, FAR), (1, 0)))
        if self.is_dark():
            return NIGHT_STOPS * filled
        daylight = max(math.cos(math.radians(self.sun_angle)), 0.35)
        # A low sun should look low, so only part of the light that it loses is made up.
        stops = -math.log2(daylight) * np.interp(daylight, (0.35, 0.55), (0.7, 0.3))
        # Dust is brightest just where a matt surface is dim, and is always seen against black.
        phase = dot(self.camera_axes()[:, 2], self.sun())
        gain = regolith_gain(regolith, np.array(daylight), np.cos(np.radians(self.pitch)), phase)
        stops -= math.log2(gain) + DUST_STOPS * regolith
        # Toward a sunrise there is only the arc to expose for.
        ahead = np.interp(-dot(self.camera_axes()[:, 2], self.sun()), (0.8, 0.95), (0.0, 1.0))
        # Toward the limb the clouds close up, and then it is they that must be exposed for.
        from_orbit = np.interp(self.distance, (1.003, 1.03, 1.1, 1.22), (0, 1, 1, 0)) * is_cloudy
        stops += float(
            CLOUD_STOPS * from_orbit * np.interp(self.pitch, (20, 55), (0.0, 1.0)) * (1.0 - ahead)
        )
        return float(stops + ahead * np.interp(self.sun_angle, (84, 89), (0.0, 1.6))) * filled

    def leaning(self, upright: Floats) -> Floats:
        """`camera_axes`, rolled on a distant view so that `upright` is up and a tilt shows."""
        axes = self.camera_axes()
        right = cross(upright, axes[:, 2])
        if self.pitch or self.heading or self.distance < 2 or dot(right, axes[:, 0]) < 0.3:
            return axes
        right = normalize(right)
        return np.stack([right, cross(axes[:, 2], right), axes[:, 2]], axis=1)

    def half_width(self, axes: Floats, globe: float, ring: float, aspect: float) -> float:
        """The tangent of half the horizontal field of view that frames the globe and ring."""
        widest = math.tan(math.radians(WIDEST_FIELD / 2)) * max(aspect, 1.0)
        if self.pitch or self.distance <= globe:
            return math.tan(math.radians(LANDSCAPE_FIELD / 2)) * min(aspect, 1.0)
        needed = math.tan(math.asin(globe / self.distance)) * max(aspect, 1.0)
        if ring < self.distance:
            rim = direction(0.0, np.linspace(0, math.tau, 90)) * ring - self.eye()[:, None]
            across, upward, back = axes.T @ rim
            needed = max(needed, *np.abs(across / back), *np.abs(upward / back * aspect))
        return min(needed * MARGIN, widest)


def _turn(start: Floats, toward: Floats, degrees: float) -> Floats:
    return start * math.cos(math.radians(degrees)) + toward * math.sin(math.radians(degrees))
