"""Where a placed feature lies, and its outline.

All its noise is laid out in its own frame, so it keeps its shape as it is moved, sized and turned.
"""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..numerics.arrays import Floats, Ints, pick
from ..numerics.curves import smoothstep
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import cross, direction, dot, transform
from ..recipe import Recipe
from ..recipe.features import Feature
from .suitability import feature_needs

LARGEST_RADIUS = 1.2
"""Radians. A larger feature would wrap round the globe."""
REACHES = {"crater": 5.0, "mountains": 1.6, "hurricane": 2.0, "city": 3.0}
USUAL_REACH = 2.3
"""In the feature's radii. Nothing changes beyond."""
MOST_OCTAVES = 20


@dataclass(frozen=True)
class Footprint:
    feature: Feature
    radius: float
    """Radians."""

    @classmethod
    def of(cls, feature: Feature, radius_km: float) -> "Footprint":
        return cls(feature, min(feature.size / 2 / radius_km, LARGEST_RADIUS))

    @property
    def kind(self) -> str:
        return self.feature.kind

    @property
    def strength(self) -> float:
        return self.feature.strength

    @property
    def rng(self) -> Rng:
        return Rng.of(self.feature.shape, self.kind)

    @property
    def unit(self) -> float:
        """The radius as a chord."""
        return 2 * math.sin(self.radius / 2)

    @property
    def reach(self) -> float:
        return min(REACHES.get(self.kind, USUAL_REACH), 1.98 / self.unit)

    @functools.cached_property
    def axes(self) -> Floats:
        """Rows: along its heading, to the left of that, and up."""
        place = self.feature
        latitude, longitude, heading = np.radians([place.latitude, place.longitude, place.heading])
        up, east = direction(latitude, longitude), direction(0.0, longitude + math.pi / 2)
        ahead = cross(up, east) * math.cos(heading) + east * math.sin(heading)
        return np.stack([ahead, cross(up, ahead), up])

    def points(self, x: Floats, y: Floats) -> Floats:
        """(3, n) directions for places in its own frame, in radii."""
        x, y = x * self.unit, y * self.unit
        squares = np.minimum(x * x + y * y, 4.0)
        scale = np.sqrt(1.0 - squares / 4)
        return transform(self.axes.T, np.stack([x * scale, y * scale, 1.0 - squares / 2]))


Footprints = tuple[Footprint, ...]


def footprints(recipe: Recipe, *kinds: str) -> Footprints:
    """Of the features of these kinds that have any effect, in the list's order."""
    suited = [kind for kind in kinds if not feature_needs(recipe, kind)]
    features = (each for each in recipe.features if each.kind in suited and each.is_on)
    return tuple(Footprint.of(each, recipe.body.radius_km) for each in features)


@dataclass(frozen=True, eq=False)
class Patch:
    """The samples within a feature's reach, on an equal-area map about it that is in its radii."""

    footprint: Footprint
    indices: Ints
    at: Samples
    x: Floats
    y: Floats

    @functools.cached_property
    def distance(self) -> Floats:
        return np.sqrt(self.x * self.x + self.y * self.y)

    @property
    def spacing(self) -> float:
        return self.at.spacing / self.footprint.radius

    @property
    def fade(self) -> Floats:
        """Falls to 0 at the reach."""
        reach = self.footprint.reach
        return smoothstep(reach, 0.8 * reach, self.distance)

    def noise(
        self,
        name: str,
        frequency: float,
        roughness: float = 0.55,
        octaves: int = MOST_OCTAVES,
        points: Sequence[Floats] | None = None,
        crowding: float = 1.0,
        kind: str = "fbm",
    ) -> Floats:
        """At these places or at other `points`, which are up to `crowding` times as far apart."""
        places = np.stack(points or (self.x, self.y, np.zeros_like(self.x)))
        fractal = Fractal(self.footprint.rng.child(name), frequency, octaves, roughness, 2.1, kind)
        return fractal(Samples(places, self.spacing * crowding))

    def inside(self, roughness: float = 0.6) -> Floats:
        """1 at the centre, and 0 on a ragged outline that is longest along the heading."""
        freedom = smoothstep(-0.05, 0.75, self.distance)
        x = self.x + 0.85 * freedom * self.noise("ahead", 0.8, 0.45, 3)
        y = self.y + 0.85 * freedom * self.noise("aside", 0.8, 0.45, 3)
        inside = (
            1.0 - np.hypot(x / 1.2, y * 1.2) + 0.6 * freedom * self.noise("edge", 1.6, roughness)
        )
        return np.minimum(inside, 3.0 * (0.78 * self.footprint.reach - self.distance))


def patches(placed: Iterable[Footprint], at: Samples) -> Iterator[Patch]:
    """A feature that lies outside the samples' bounding box costs nothing for each of them."""
    if not at.points.size:
        return
    low, high = at.points.min(axis=1), at.points.max(axis=1)
    for footprint in placed:
        centre, chord = footprint.axes[2], footprint.reach * footprint.unit
        if math.dist(centre, centre.clip(low, high)) > chord:
            continue
        # One comparison along the box's longest side leaves few for the exact test.
        axis = int((high - low).argmax())
        index = np.flatnonzero(np.abs(at.points[axis] - float(centre[axis])) < chord)
        gaps = pick(at.points, index, 1) - centre[:, None].astype(at.points.dtype)
        near = dot(gaps, gaps) < chord * chord
        if near.any():
            index = index[near]
            x, y, below = transform(footprint.axes, gaps[:, near])
            scale = np.sqrt(2.0 / (2.0 + below)) / footprint.unit
            here = Samples(pick(at.points, index, 1), at.spacing)
            yield Patch(footprint, index, here, x * scale, y * scale)


def reworked(
    placed: Iterable[Footprint],
    at: Samples,
    fields: Fields,
    work: Callable[[Patch, Fields], Fields],
) -> Fields:
    """The fields after `work` has changed each patch of them in turn. It may return others too."""
    result = dict(fields)
    for patch in patches(placed, at):
        local = {name: pick(values, patch.indices, -1) for name, values in result.items()}
        for name, values in work(patch, local).items():
            if name in result:
                if result[name] is fields[name]:
                    result[name] = fields[name].copy()
                result[name][..., patch.indices] = values
    return result
