"""Placed volcanoes, craters and lakes, and whatever is too small for a world's cells."""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Ground, Layer
from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.color import column, gradient_colors
from ...numerics.curves import mix, ramp, smoothstep, soft_limit
from ...numerics.samples import Samples
from ...numerics.scatter import Hits
from ...recipe import Recipe
from ...steering.footprints import Footprint, Footprints, Patch, footprints
from ..guides.reshaping import GROUND_KINDS, GroundPlan, Reshaping, after_craters
from ..terrain.directed import ON_LAND, island_under, on_cells
from ..terrain.elevation import Elevation
from .bedrock import Bedrock
from .earthworks import GROUND_FIELDS, LAND_FIELDS, MARKS, Earthworks, Survey, survey
from .profile import crater
from .regolith import BASALT, INCANDESCENCE, paint_over
from .stack import crater_scale

OVER_CRATERS = 2.2
"""How much higher than the craters' rims a placed range may stand."""
TALLEST_VOLCANO, TALLEST_DRY_VOLCANO = 0.7, 1.6
"""Of the planet's peak height, at a strength of 1."""


def with_placed(recipe: Recipe, ground: Ground, elevation: Elevation | None) -> Steps[Ground]:
    """`elevation` is a simulated world's."""
    cells = elevation.cells if elevation else None
    carried = on_cells(recipe, cells, *GROUND_KINDS, "lake") if cells else ()
    kinds = GROUND_KINDS if elevation and not elevation.source else after_craters(recipe)
    small = tuple(each for each in footprints(recipe, *kinds) if each not in carried)
    reshaping, is_wet = Reshaping.of(recipe, GroundPlan()), recipe.is_wet

    def with_islets(placed: Footprints) -> Ground:
        peak = ground.peak * (OVER_CRATERS if small and after_craters(recipe) else 1.0)
        layer = (WorldIslets if cells else Islets)(placed, peak, is_wet, reshaping)
        return Ground((*ground.layers, layer), peak) if placed else ground

    if standing := footprints(recipe, *ON_LAND) * is_wet:
        sites = yield from survey(with_islets(small), standing)
        small += tuple(
            island_under(f) for f, site in zip(standing, sites, strict=True) if site.is_sea
        )
    ground = with_islets(small)
    forms = tuple(f for f in footprints(recipe, "volcano", "crater", "lake") if f not in carried)
    if not forms:
        return ground
    sites = yield from survey(ground, forms)
    amplitude = max(recipe.terrain.amplitude, 1e-4)
    steepness = min(0.3 + 3.0 * amplitude, 0.6) * recipe.terrain.peak_height / amplitude
    kind = WorldLandforms if cells else PlacedLandforms
    tallest = ground.peak * (TALLEST_VOLCANO if is_wet else TALLEST_DRY_VOLCANO)
    summits = (
        site.usual + _volcano_height(form, steepness, tallest)
        for form, site in zip(forms, sites, strict=True)
        if form.kind == "volcano"
    )
    peak = max(ground.peak, max(summits, default=0.0))
    layer = kind(forms, peak, is_wet, sites, steepness, tallest, *crater_scale(recipe))
    return Ground((*ground.layers, layer), peak)


def _volcano_height(footprint: Footprint, steepness: float, tallest: float) -> float:
    return tallest * math.tanh(steepness * footprint.radius / tallest) * footprint.strength


def placed_paint(recipe: Recipe) -> tuple[Layer, ...]:
    if not footprints(recipe, "volcano", "crater"):
        return ()
    # Rain and roots soon hide a crater's rays.
    rays = 0.1 if recipe.is_wet else 0.3 + recipe.craters.rays
    return (PlacedPaint(rays, float(bool(recipe.landforms.lava or recipe.liquid.glow))),)


@dataclass(frozen=True)
class Islets(Earthworks):
    reads = writes = GROUND_FIELDS

    reshaping: Reshaping

    def shape(self, patch: Patch, fields: Fields) -> Fields:
        rise = fields["height"] / self.peak
        made = self.reshaping.placed(patch, {"height": rise})
        new = made["height"]
        limited = np.maximum(soft_limit(new, 0.85), np.minimum(rise, new))
        return {
            "height": np.where(new == rise, fields["height"], limited * self.peak),
            "buried": smoothstep(0.0, 0.03, new - rise),
            "crest": 2.0 * made.get("crest", 0.5 + 0 * rise) - 1.0,
            "ruggedness": made.get("ruggedness", 0 * rise),
        }


@dataclass(frozen=True)
class WorldIslets(Islets):
    reads = writes = (*GROUND_FIELDS, *LAND_FIELDS)


@dataclass(frozen=True)
class PlacedLandforms(Earthworks):
    reads = GROUND_FIELDS
    writes = GROUND_FIELDS + MARKS

    sites: tuple[Survey, ...]
    steepness: float
    """A small volcano's height in metres, for each radian of its radius."""
    tallest: float
    metres_per_radius: float
    bowls: float

    def shape(self, patch: Patch, fields: Fields) -> Fields:
        site = next(s for f, s in zip(self.placed, self.sites, strict=True) if f is patch.footprint)
        build = {"volcano": self._volcano, "crater": self._crater, "lake": self._lake}
        return build[patch.footprint.kind](patch, fields, site)

    def _below_peak(self, ground: Floats, relief: Floats) -> Floats:
        room = np.maximum(0.99 * self.peak - ground, 1e-3)
        return ground + room * soft_limit(relief / room, 0.6)

    def _volcano(self, patch: Patch, fields: Fields, site: Survey) -> Fields:
        """A concave cone, scored by gullies and flows, with a crater and a few parasitic cones."""
        footprint, distance = patch.footprint, patch.distance + 1e-6
        lumps = patch.noise("lumps", 1.6, 0.5)
        bent = np.hypot(patch.x / 1.08, patch.y * 1.08) * (
            1.0 + 0.45 * lumps * ramp(0.0, 0.6, distance)
        )
        wander = 0.22 * patch.noise("wander", 4.0, 0.55, 6) * ramp(0.0, 0.5, distance)
        x, y = (patch.x - wander * patch.y) / distance, (patch.y + wander * patch.x) / distance
        radial = (x, y, 0.45 * distance)
        resolved = ramp(1.5, 7.0, distance / patch.spacing)
        gullies = np.abs(patch.noise("gullies", 3.2, 0.62, 7, radial, 2.0)) * resolved
        flank = smoothstep(0.05, 0.3, bent) * smoothstep(1.7, 0.6, bent)
        cone = np.exp(-2.2 * np.maximum(bent - 0.07, 0.0)) * smoothstep(2.0, 0.9, bent) * patch.fade
        cone *= 1.0 + 0.5 * flank * (np.minimum(gullies, 0.5) - 0.35)
        cone += 0.05 * flank * smoothstep(0.3, 0.6, patch.noise("cones", 6.0, 0.3, 2) * resolved)
        pit = smoothstep(0.085 + patch.spacing, 0.04, bent + 0.03 * patch.noise("pit", 12.0))
        cone -= 0.17 * pit * ramp(0.2, 0.05, np.full_like(pit, patch.spacing))

        top = _volcano_height(footprint, self.steepness, self.tallest)
        buried = smoothstep(1.35, 0.55, bent)
        # From the sea floor, it must first reach the surface.
        ground = mix(fields["height"], site.usual, (0.7 if self.is_wet else 0.95) * buried)
        shelf = site.usual - 0.085 * top
        ground += np.maximum(shelf - ground, 0.0) * smoothstep(2.0, 0.95, bent) * patch.fade
        ground -= np.maximum(ground - shelf, 0.0) * buried * site.is_sea
        streams = patch.noise("flows", 1.9, 0.68, 9, radial, 2.0) + 0.25 * lumps + 0.16 * patch.x
        flows = smoothstep(0.0, 0.05 + patch.spacing, streams + 0.3 - 0.62 * bent)
        return {
            "height": self._below_peak(ground, top * cone),
            "buried": buried,
            "ruggedness": 0.95 * smoothstep(1.3, 0.2, bent),
            "crest": np.tanh(5.0 * gullies - 1.0) * resolved,
            "scoria": np.maximum(0.85 * flows, 0.6 * smoothstep(0.75, 0.15, bent + 0.4 * gullies)),
            "vent": pit * footprint.strength,
        }

    def _crater(self, patch: Patch, fields: Fields, site: Survey) -> Fields:
        footprint, distance = patch.footprint, patch.distance + 1e-6
        radius = footprint.radius
        flat = np.stack([patch.x * radius, patch.y * radius, np.ones_like(distance)])
        rubble = Bedrock(footprint.rng)(Samples(flat, patch.at.spacing), {})
        draws = footprint.rng.uniform(2).astype(np.float32)[:, None]
        lumps = patch.noise("outline", 1.1, 0.55, 4) * ramp(0.0, 0.8, distance)
        lumps *= 0.3 if self.is_wet else 0.14
        x, y = patch.x * (0.97 + lumps), patch.y * (1.03 + lumps)
        hits = Hits(np.arange(len(x)), x, y, np.full(1, radius, x.dtype), draws)
        wear = 0.25 if self.is_wet else 0.0
        shape = crater(hits, radius, wear, self.bowls, rubble, patch.at.spacing)
        relief = shape.relief * (distance < 2.4) * (self.metres_per_radius * footprint.strength)
        if self.is_wet:
            relief = self._weathered(patch, relief, np.hypot(x, y))
        ground = mix(fields["height"], site.usual, 0.9 * shape.cover)
        ground += (
            np.maximum(site.usual - ground, 0.0) * smoothstep(1.9, 1.0, distance) * site.is_sea
        )
        radial = (patch.x / distance, patch.y / distance, 0.12 * distance)
        streaks = patch.noise("rays", 2.5, 0.8, 5, radial) + 0.3 * rubble["speckle"]
        rays = smoothstep(0.0, 0.9, streaks + 0.75 - 0.24 * distance) * patch.fade
        return {
            "height": self._below_peak(ground, relief),
            "buried": shape.cover,
            "ruggedness": 0.8 * shape.wall,
            "crest": np.tanh(3.0 * patch.noise("gullies", 9.0, 0.6)),
            "ejecta": np.maximum(rays * mix(0.8, 0.35, shape.cover), shape.wall),
        }

    def _weathered(self, patch: Patch, relief: Floats, distance: Floats) -> Floats:
        """Rain breaches the rim and silts up the floor, round the hard rock of the middle."""
        hills, depth = (
            patch.noise("hills", 2.6, 0.62),
            0.16 * self.tallest * patch.footprint.strength,
        )
        depth = min(depth, 0.15 * self.steepness * patch.footprint.radius)
        rim = (
            3.5
            * depth
            * np.tanh(np.maximum(relief, 0.0) / (3.5 * depth))
            * smoothstep(-0.7, 0.5, hills)
        )
        floor = depth * np.tanh(np.minimum(relief, 0.0) / depth)
        uplift = smoothstep(0.6, 0.1, distance + 0.4 * hills) * (1.5 + hills) + 0.5 * hills
        return rim + floor * (1.0 - uplift)

    def _lake(self, patch: Patch, fields: Fields, site: Survey) -> Fields:
        """Its shore follows the lie of the land, up the valleys and round the spurs."""
        height, strength = fields["height"], patch.footprint.strength
        surface = max(site.low, 0.003 * self.tallest)
        relief = max(site.high - site.low, 0.006 * self.tallest)
        ashore = 0.3 * np.tanh((height - site.usual) / relief) - patch.inside()
        depth = min(0.3 * self.steepness * patch.footprint.radius, 0.4 * self.tallest) * strength
        basin = surface + ashore * np.where(ashore > 0, relief, depth)
        is_land = smoothstep(0.0, 0.001 * self.tallest, height)
        dug = smoothstep(0.7, 0.08, ashore) * patch.fade * is_land
        return {
            "height": mix(height, np.clip(basin, 0.1 * surface, 0.99 * self.peak), dug),
            "pond": np.full_like(height, surface),
            "buried": smoothstep(0.08, 0.04, ashore) * is_land,
        }


@dataclass(frozen=True)
class WorldLandforms(PlacedLandforms):
    reads = (*GROUND_FIELDS, *LAND_FIELDS)
    writes = (*reads, *MARKS)


@dataclass(frozen=True)
class PlacedPaint(Layer):
    """Dark lava and bright ejecta. A vent glows on a world of lava, or above a strength of 1."""

    reads = ("color", "water", "emission", *MARKS)
    may_read = ("snow",)
    writes = ("color", "emission")

    rays: float
    lava: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color, emission = fields["color"], fields["emission"]
        index = np.flatnonzero(fields["scoria"] + fields["ejecta"])
        if not len(index):
            return {"color": color, "emission": emission}
        here = {name: values.take(index, axis=-1) for name, values in fields.items()}
        fresh = 1.0 - (1.0 - here["color"]) ** 1.8 * 0.9
        painted = mix(here["color"], fresh, np.minimum(here["ejecta"] * self.rays, 1.0))
        bare = here["scoria"] * (1.0 - 0.93 * here.get("snow", 0.0))
        painted = mix(1.5 * column(BASALT), painted, (1.0 - bare) ** 1.4)
        heat = np.clip(here["vent"] - 1.0 + self.lava, 0.0, 1.0)
        color, emission = color.copy(), emission.copy()
        color[:, index] = paint_over(here, painted)["color"]
        emission[:, index] = np.maximum(here["emission"], gradient_colors(INCANDESCENCE, heat))
        return {"color": color, "emission": emission}
