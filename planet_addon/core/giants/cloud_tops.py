"""The layers that give a giant's clouds their tone and height, before any colour is chosen."""

from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.curves import mix, smoothstep, soft_limit
from ..numerics.noise import Fractal
from ..numerics.samples import Samples
from ..numerics.sphere import direction, latitude, longitude
from .drift import freedom
from .eddies import Parcels
from .festoons import festoons
from .hexagon import hexagon_wave
from .ovals import Oval, StormClouds, pass_storms
from .stirring import AGES, RIPPLES, Winds
from .zones import Zones, along

WAVE_HEIGHT = 0.3
"""Radians of latitude for each unit of noise, at a waviness of 1."""

WAVE_SQUEEZE = 2.2
"""How much longer than tall the waves are."""

SEAM, CALM = 0.012, 0.025
"""Radians to either side of a lane over which the clouds, and eddies of the usual size, fade."""


@dataclass(frozen=True)
class Waves(Layer):
    """Fractal noise drawn out along the parallels, which dies down on the lanes."""

    writes = ("wave",)

    noise: Fractal
    waviness: float
    lanes: tuple[float, ...]
    hexagon: bool

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        x, y, z = at.points
        wave = hexagon_wave(at.points) if self.hexagon else np.zeros_like(z)
        if not self.waviness:
            return {"wave": wave}
        squeezed = Samples(np.stack([x, y, z * WAVE_SQUEEZE]), at.spacing * WAVE_SQUEEZE, at.grid)
        room = np.sqrt(x * x + y * y) * freedom(self.lanes, latitude(at.points))
        return {"wave": wave + self.noise(squeezed) * room * (WAVE_HEIGHT * self.waviness)}


@dataclass(frozen=True)
class CloudTops(Layer):
    """Traces each sample back through storms, eddies and jets, to the band that it came from."""

    reads = ("wave",)
    writes = ("tone", "tint", "poleward", "clearing", "storm_stain")

    zones: Zones
    lanes: tuple[float, ...]
    ovals: tuple[Oval, ...]
    winds: Winds | None

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points, ripples = self._ripple(at)
        storms = pass_storms(self.ovals, points, at.spacing)
        north = np.clip(latitude(storms.origin) + fields["wave"], -np.pi / 2, np.pi / 2)
        air = Parcels(north, longitude(storms.origin), storms.stretch)
        if self.winds:
            found = self._stirred(self.winds, at, air, ripples, storms)
        else:
            found = self._still(at, air)
        found["tone"] = found["tone"] * (1.0 - storms.cover) + storms.tone + found.pop("grain")
        found["clearing"] = found["clearing"] * (1.0 - storms.cover)
        found["storm_stain"] = storms.stain
        return {name: field.astype(np.float32, copy=False) for name, field in found.items()}

    def _ripple(self, at: Samples) -> tuple[Floats, Floats | float]:
        """The youngest eddies come after the storms, and so ruffle their edges."""
        if not self.winds:
            return at.points, 0.0
        unstretched = np.ones(at.points.shape[1], np.float32)
        air = Parcels(latitude(at.points), longitude(at.points), unstretched)
        air, cloud = self.winds.rewind(RIPPLES, air, at)
        return direction(air.latitude, air.longitude), cloud

    def _still(self, at: Samples, air: Parcels) -> Fields:
        nothing = np.zeros_like(air.stretch)
        return {
            "tone": self.zones.tone(air.latitude, np.sqrt(air.stretch) * at.spacing),
            "tint": along(self.zones.tint, air.latitude),
            "poleward": np.abs(air.latitude),
            "clearing": nothing,
            "grain": nothing,
        }

    def _stirred(
        self, winds: Winds, at: Samples, air: Parcels, ripples: Floats | float, storms: StormClouds
    ) -> Fields:
        flow = winds.flow
        past = [air]
        tone, cloud = np.zeros_like(air.stretch), np.zeros_like(air.stretch) + ripples
        for age in AGES:
            air, gathered = winds.rewind(age, air, at)
            cloud += gathered
            tone = tone + age.memory * self.zones.tone(
                air.latitude, np.sqrt(air.stretch) * at.spacing
            )
            past.append(air)
        now, recent, earlier = past[:3]

        # Large eddies reach across the lanes, where the bands must still slide past each other.
        north = latitude(at.points)
        stirred = freedom(self.lanes, north, CALM * flow.eddy_size)
        tone = mix(self.zones.tone(north, at.spacing), tone, stirred)

        # Clouds come in gently with the flow, so that there is no jump from still bands.
        free = freedom(self.lanes, north, SEAM) * min(1.0, 3.0 * flow.strength)
        unrest, swell = winds.weather.at(earlier.latitude, now.longitude)
        swell *= free
        tone += flow.clouds * (0.13 * swell + free * cloud * (0.045 + 0.065 * unrest))
        tone = 1.0 - soft_limit(1.0 - soft_limit(tone, 0.85), 0.78)
        white = smoothstep(-0.6, 2.2, cloud + 1.5 * (unrest - 1.0)) * np.minimum(unrest, 1.0)
        white *= free * (1.0 - 0.45 * np.square(at.points[2] * at.points[2]))
        tone = mix(tone, 1.0, np.tanh(1.15 * flow.white_clouds * white))

        borders = self.zones.borders
        border = float(borders[min(len(self.zones.middles) // 2, len(borders) - 1)])
        dark, bright = festoons(border, recent, cloud, winds.rng.child("festoons"))
        dark *= free * flow.festoons
        tone = mix(mix(tone, 1.0, bright * free * flow.festoons), 0.3 + 0.08 * cloud, 0.75 * dark)
        return {
            "tone": tone,
            "tint": along(self.zones.tint, earlier.latitude) + swell * flow.clouds,
            "poleward": np.abs(earlier.latitude) + 0.3 * swell * flow.clouds,
            "clearing": 0.9 * dark,
            "grain": storms.cover * (cloud + 1.5 * ripples) * free * (0.065 * flow.clouds),
        }


@dataclass(frozen=True)
class CloudTopHeight(Layer):
    """Bright clouds stand highest."""

    reads = ("tone",)
    writes = ("height", "level", "water")

    peak: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        height = np.clip(fields["tone"], 0.0, 1.0).astype(at.points.dtype) * self.peak
        return {"height": height, "level": height, "water": np.zeros_like(fields["tone"])}
