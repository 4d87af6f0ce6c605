"""What has happened to the maria since they flooded, and the colours of old, dusty ground."""

from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.arrays import Floats
from ....numerics.color import Color, column
from ....numerics.curves import bell, mix, ramp, smoothstep
from ....numerics.noise import Fractal
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.scatter import Scatter
from ..bedrock import field_or_zeros, rubble
from ..regolith import TITANIUM_TINT, paint_over
from .sites import more_draws, turned

WRINKLES = ((9.0, 4e-4), (26.0, 1.5e-4))
"""Frequencies, and heights in planet radii."""
LONGEST_RILLE, RILLE_WIDTH = 0.05, 0.017
"""From its middle to an end in radians, and half its width beside that."""
LARGEST_GHOST = 0.035
FLOW_HEIGHT = 2.5e-5
CREST_SIZES = (0.008, 0.004)


@dataclass(frozen=True)
class MareTectonics(Layer):
    """The cooling lava sagged and buckled into ridges, over the rims of the craters it drowned."""

    reads = ("relief", "mare", "rubble", "speckle")
    writes = ("relief", "flow_unit", "mare_rock")

    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sheets = Fractal(self.rng.child("sheets"), 3.0, 2)(at)
        older = Fractal(self.rng.child("older"), 6.5, 2)(at)
        lobes = 0.2 * rubble(fields, 0.06) + 0.07 * rubble(fields, 0.015) + 0.05 * fields["speckle"]
        soft = 0.012 + 8.0 * at.spacing
        unit = 0.8 * sheets + 0.55 * smoothstep(-soft, soft, sheets + lobes) - 0.5
        unit += 0.4 * smoothstep(-soft, soft, older - lobes - 0.12) + 0.3 * older

        index = np.flatnonzero(fields["mare"] > 0)
        on_mare = Samples(at.points.take(index, axis=1), at.spacing)
        own = {"rubble": fields["rubble"].take(index, axis=1)}
        rings, rilles = self._ghosts(on_mare, own), self._rilles(on_mare, own)
        shape = self._wrinkles(on_mare, own) + rings - rilles + FLOW_HEIGHT * unit[index]
        relief, rock = fields["relief"].copy(), np.zeros_like(unit)
        relief[index] += shape * fields["mare"][index]
        rock[index] = np.tanh(1800.0 * (np.maximum(rings, 0.0) + 0.7 * rilles))
        return {"relief": relief, "flow_unit": unit, "mare_rock": rock}

    def _wrinkles(self, at: Samples, fields: Fields) -> Floats:
        """A broad, lopsided arch, with a narrow crest that wanders along it."""
        total = 1.5e-4 * rubble(fields, 0.03)
        for frequency, height in WRINKLES:
            if not (seen := at.visibility(7.0 * frequency)):
                break
            rng = self.rng.child(f"wrinkles {frequency}")
            grain = np.array([[1.0], [1.0], [0.45]], np.float32)
            across = Fractal(rng, frequency, 2, 0.3)(at, at.points * grain)
            across += 0.07 * rubble(fields, 0.15 / frequency)
            arch = smoothstep(-0.02, 0.03, across) * smoothstep(0.3, 0.02, across)
            crest = bell(across - 0.03 - 0.08 * rubble(fields, 0.1 / frequency), 0.022)
            standing = ramp(-0.2, 0.2, rubble(fields, 1.0 / frequency))
            total = total + (0.65 * arch + 0.4 * crest) * standing * (height * seen)
        return total

    def _ghosts(self, at: Samples, fields: Fields) -> Floats:
        rings = np.zeros_like(fields["rubble"][0])
        scatter = Scatter(self.rng.child("ghosts"), at)
        for grid in scatter.grids(LARGEST_GHOST, 1.5, LARGEST_GHOST / 10):
            hits = scatter.hits(grid, 1.35, 0.2 * 0.75**grid.rank)
            lumps, blocks = (rubble(fields, k * grid.radius).take(hits.indices) for k in (1.0, 0.2))
            rim = smoothstep(0.22, 0.0, np.abs(hits.distance - 1.0 + 0.12 * lumps))
            peaks = np.maximum(rim * (0.3 + 0.6 * hits.draws[0] + lumps + 0.7 * blocks) - 0.35, 0.0)
            rings[hits.indices] += (
                (0.003 * rim + 0.04 * peaks) * hits.radius * hits.visibility(3 * at.spacing)
            )
        return rings

    def _rilles(self, at: Samples, fields: Fields) -> Floats:
        """The depth of lava's winding channels, which narrow from the pit where each rose."""
        depth = np.zeros_like(fields["rubble"][0])
        scatter = Scatter(self.rng.child("rilles"), at)
        for grid in scatter.grids(
            LONGEST_RILLE, 1.5, max(LONGEST_RILLE / 5, at.spacing / RILLE_WIDTH / 2)
        ):
            hits = scatter.hits(grid, 1.0, 0.13)
            turn, winding, *phases = more_draws(hits, 5)
            x, y = turned(hits, turn)
            slope = np.zeros_like(x)
            for phase, waves, swing in zip(
                phases, (2.6, 11.0, 37.0), (0.17, 0.05, 0.017), strict=True
            ):
                angle = waves * x + 9.0 * phase + 1.5 * np.sin(0.37 * waves * x + 20.0 * phase)
                y -= swing * winding * np.sin(angle)
                slope += swing * winding * waves * np.cos(angle)
            width = RILLE_WIDTH * (0.7 - 0.35 * x + 0.9 * bell(x + 0.75, 0.05))
            y += 0.02 * rubble(fields, 0.06 * grid.radius).take(hits.indices)
            inside = smoothstep(1.0, 0.25, np.abs(y) / (width * np.sqrt(1.0 + slope * slope)))
            inside *= (
                smoothstep(-0.82, -0.78, x)
                * smoothstep(0.9, 0.3, x)
                * ramp(1.0, 0.9, hits.distance)
            )
            width *= hits.radius
            depth[hits.indices] += 0.24 * width * inside * ramp(0.5, 1.3, width / at.spacing)
        return depth


@dataclass(frozen=True)
class HighlandPaint(Layer):
    """Overlapping blankets of ejecta, each of its own rock and maturity."""

    reads = ("color", "water", "rubble", "speckle", "crater_floor")
    writes = ("color",)

    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        broad, patches = rubble(fields, 0.25), rubble(fields, 0.06)
        mottle = fields["speckle"] * (0.3 + 0.2 * np.tanh(3.0 * broad))
        # Gardening mixes the soil over short distances, so near ground is more even.
        mottle = 0.3 * mottle + 0.04 * rubble(fields, 0.015) + 0.09 * rubble(fields, 0.005)
        shade = 0.22 * broad + 0.03 * patches + mottle - 0.04 * fields["crater_floor"] - 0.17
        # Soil slides off every little crest, and more where the ground is rugged.
        crests = sum(np.square(np.maximum(rubble(fields, size), 0.0)) for size in CREST_SIZES)
        shade += crests * (0.5 + 0.3 * np.tanh(3.0 * broad + 2.0 * patches))
        redder = column((0.05, 0.0, -0.06)) * (rubble(fields, 0.12) - mottle)
        return paint_over(fields, fields["color"] * np.exp(shade + redder), self.amount)


@dataclass(frozen=True)
class FlowPaint(Layer):
    """Flows of several tints, which impacts have mixed with the pale rock of their shores."""

    reads = (
        "color",
        "water",
        "mare",
        "mare_depth",
        "thin_crust",
        "flow_unit",
        "mare_rock",
        "rubble",
        "speckle",
    )
    may_read = ("crater_floor",)
    writes = ("color",)

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle, unit = fields["speckle"], fields["flow_unit"]
        lava = column(self.color) * np.exp(
            0.13 * speckle - unit * (0.36 - 0.5 * column(TITANIUM_TINT))
        )
        depth = fields["mare_depth"] + 0.0011 * speckle + 0.001 * rubble(fields, 0.06)
        # Some shores are clean, and along others the lava has drowned a field of low hills.
        hills = 0.7 * rubble(fields, 0.25) + rubble(fields, 0.03) + 0.5 * rubble(fields, 0.008)
        depth -= 0.0008 * np.maximum(hills, 0.0)
        knolls = rubble(fields, 0.015) + 0.9 * rubble(fields, 0.008) + 0.6 * rubble(fields, 0.004)
        flooded = smoothstep(-0.0014, 0.0009, depth - 0.0008 * knolls)
        purity = flooded * (0.3 + 0.24 * fields["mare"])
        spread = 0.44 * smoothstep(-0.006, 0.0005, depth - 0.0005 * knolls) ** 2
        ponds = 0.1 * field_or_zeros(fields, "crater_floor") * smoothstep(-0.004, 0.0, depth)
        share = purity * (1.0 - 0.5 * fields["mare_rock"]) + spread + ponds
        # Pools far from the great seas are old, and dusted over.
        share *= 0.3 + 0.7 * smoothstep(0.0, 0.6, fields["thin_crust"] + 0.3 * speckle)
        mixed = mix(np.sqrt(fields["color"]), np.sqrt(lava), np.minimum(share, 1.0))
        return paint_over(fields, mixed * mixed)
