"""Land, seas and ranges, put into a height that is a function of direction.

Heights here are a rise: 0 at the shore, 1 on the highest peaks and -1 on the deepest floor.
"""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep, soft_limit
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...recipe import Recipe
from ...recipe.pictures import Pictures
from ...steering.footprints import Footprints, Patch, footprints, reworked
from ...steering.guide import Guide, guide_for
from ...steering.offers import STYLISED
from .coasts import DrawnCoast, trace_coast
from .ranges import BROADEST, painted_uplift, range_breadth, uplift

GROUND_KINDS = ("land", "sea", "mountains")
FLOOR = ((0.0, 0.12, 0.3, 0.7, 1.3), (0.0, -0.012, -0.09, -0.55, -1.5))
"""Rise against distance from the coast, in a feature's radii: a shelf, and then a slope."""
STEEPEST = 0.5
"""Of a small feature's flanks, as the mesh shows them."""


@dataclass(frozen=True)
class GroundPlan:
    """What the artist has asked of the ground."""

    placed: Footprints = ()
    coast: DrawnCoast | None = None
    mountains: Guide | None = None

    def __bool__(self) -> bool:
        return bool(self.placed or self.coast or self.mountains)


def plan_ground(recipe: Recipe, pictures: Pictures) -> Steps[GroundPlan]:
    land, mountains = (guide_for(recipe, pictures, name) for name in ("land", "mountains"))
    coast = (yield from trace_coast(land, recipe.guides.roughen)) if land else None
    kinds = (kind for kind in GROUND_KINDS if kind not in after_craters(recipe))
    return GroundPlan(footprints(recipe, *kinds), coast, mountains)


def after_craters(recipe: Recipe) -> tuple[str, ...]:
    """The kinds that must come after a planet's craters, or be lost among them."""
    return ("mountains",) if recipe.terrain.source == "noise" and recipe.craters.density else ()


@dataclass(frozen=True)
class Reshaping:
    plan: GroundPlan
    rng: Rng
    hills: float
    """The rise of new land's interior."""
    amplitude: float
    """Planet radii for a rise of 1."""

    @classmethod
    def of(cls, recipe: Recipe, plan: GroundPlan) -> "Reshaping":
        hills = 0.55 if recipe.terrain.source == "noise" else 0.11
        rng = Rng.of(recipe.seed, "reshaping")
        return cls(plan, rng, hills, max(recipe.terrain.amplitude, 1e-4))

    def __call__(self, at: Samples, rise: Floats) -> Floats:
        if self.plan.coast:
            rise = self._drawn(self.plan.coast, at, rise)
        if self.plan.mountains:
            rise = self._painted(self.plan.mountains, at, rise)
        return reworked(self.plan.placed, at, {"height": rise}, self.placed)["height"]

    def placed(self, patch: Patch, fields: Fields) -> Fields:
        """Also gives the crests and ruggedness of what it raises."""
        rise, footprint = fields["height"], patch.footprint
        if footprint.kind == "mountains":
            return self._range(patch, rise)
        inside = patch.inside()
        top = min(self.hills, STEEPEST * footprint.radius / self.amplitude)
        if footprint.kind == "sea":
            floor = self._floor(inside * min(footprint.strength, 1.5))
            target = np.minimum(rise, np.where(inside > 0, floor, top * inside * (3 * inside - 1)))
            return {"height": mix(rise, target, patch.fade)}
        crest = _crests(patch.noise("hills", 2.2, 0.52, kind="ridged_multifractal"))
        hills = top * footprint.strength * inside * mix(0.45, 1.15, crest * ramp(0.0, 0.5, inside))
        target = np.maximum(rise, np.where(inside > 0, hills, self._floor(-inside)))
        rugged = ramp(0.1, 1.5, inside) * (hills > rise)
        return {"height": mix(rise, target, patch.fade), "crest": crest, "ruggedness": rugged}

    def _floor(self, offshore: Floats) -> Floats:
        shelving = np.interp(offshore, *FLOOR).astype(offshore.dtype)
        return np.minimum(shelving, -offshore) if self.amplitude > STYLISED else shelving

    def _range(self, patch: Patch, rise: Floats) -> Fields:
        footprint = patch.footprint
        broadest = max(BROADEST, self.amplitude)
        breadth, lifted = range_breadth(footprint.radius, broadest), uplift(patch, broadest)
        crest = _crests(patch.noise("ridges", 0.6 / breadth, 0.55, kind="ridged_multifractal"))
        top = min(0.6 + 0.6 * self.hills, 1.5 * breadth * footprint.radius / self.amplitude)
        # It stands on a swell that brings the sea floor up to the shore.
        base = mix(rise, np.maximum(rise, -0.01), smoothstep(0.0, 0.3, lifted))
        raised = top * footprint.strength * lifted * mix(0.35, 1.1, crest)
        height = base + raised * (1.0 - 0.6 * np.clip(base, 0.0, 1.0))
        return {"height": height, "crest": crest, "ruggedness": np.minimum(1.3 * lifted, 1.0)}

    def _drawn(self, coast: DrawnCoast, at: Samples, rise: Floats) -> Floats:
        """The ground's own relief stays wherever it agrees with the drawing."""
        drawn = coast(at)
        hills = _crests(Fractal(self.rng, 3.5, 16, 0.52, 2.1, "ridged_multifractal")(at))
        for side, share, around in ((1, *drawn[::2]), (-1, *drawn[1::2])):
            within, without = ramp(0.5, 1.0, share), ramp(0.5, 0.0, share)
            height = self.hills * mix(0.2, 1.2, hills) if side > 0 else mix(0.5, 0.8, hills)
            least = within * (0.02 + height * smoothstep(0.35, 1.05, around))
            least -= without * (0.03 + 1.5 * np.square(ramp(0.55, 0.0, around)))
            rise = side * np.maximum(side * rise, np.where(share + around > 0.004, least, -np.inf))
        return rise

    def _painted(self, guide: Guide, at: Samples, rise: Floats) -> Floats:
        lifted, weight = painted_uplift(guide, self.rng, at)
        frequency = 0.6 / max(0.02, self.amplitude)
        crest = _crests(Fractal(self.rng, frequency, 16, 0.55, 2.1, "ridged_multifractal")(at))
        plain = 0.4 * self.hills * np.tanh(np.maximum(rise, 0.0) / (0.4 * self.hills))
        raised = plain + lifted * mix(0.35, 1.1, crest) * smoothstep(0.0, 0.3 * self.hills, rise)
        return np.where(rise > 0, mix(rise, raised, weight), rise)


def _crests(ridged: Floats) -> Floats:
    """From 0 in the valleys of a ridged multifractal to 1 on its crests."""
    return ramp(0.3, 1.8, ridged)


@dataclass(frozen=True)
class ReshapedNoise(Layer):
    reads = ("noise_height",)
    writes = ("noise_height",)

    reshaping: Reshaping
    shore: float
    above: float
    below: float
    """The noise's span from the shore to the peaks, and to the floor."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        noise = fields["noise_height"]
        rise = (noise - self.shore) / np.where(noise > self.shore, self.above, self.below)
        new = self.reshaping(at, rise.astype(noise.dtype))
        changed = self.shore + new * np.where(new > 0, self.above, self.below)
        is_same = new == rise.astype(noise.dtype)
        return {"noise_height": np.where(is_same, noise, changed).astype(noise.dtype)}


@dataclass(frozen=True)
class ReshapedHeights(Layer):
    reads = ("height",)
    writes = ("height",)

    reshaping: Reshaping
    peak: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        height = fields["height"]
        rise = height / self.peak
        new = self.reshaping(at, rise)
        return {
            "height": np.where(new == rise, height, soft_limit(new) * self.peak).astype(
                height.dtype
            )
        }
