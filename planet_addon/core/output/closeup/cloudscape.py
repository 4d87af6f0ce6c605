"""Three decks of cloud for a close-up: tops that billow where they are near, and flat bases.

Near and far are one surface, whose billows fade out as they get too small to see.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...clouds.layered.obstacles import OverGround
from ...engine.fields import Fields
from ...engine.figure import ellipsoid_radius
from ...engine.steps import Steps, span, together
from ...numerics.arrays import Floats, Ints, pick
from ...numerics.curves import smoothstep
from ...numerics.meshes.mesh import Mesh, joined
from ...numerics.meshes.triangles import touching
from ...numerics.randomness import Rng
from ...planet import Planet
from ..cloud_heights import cloud_lift, highest_cloud, stacking
from ..models import Model, cloud_attributes
from ..optics import FAINTEST_DECK
from .billows import Heaps, billow
from .quadtree import quad_size
from .sampling import blended, closeup_model, patchwork
from .stitching import Patchwork
from .viewpoint import Viewpoint

FINEST_SPACING = 1.5e-6
FIELDS = ("cloud_opacities", "cloud_bases", "cloud_tops", "cloud_color")
DETAIL = (1.0, 0.45, 0.3)
"""Of each deck beside the lowest, in vertices."""
USUAL_HEIGHTS = (1600.0, 4500.0, 8600.0)
"""Metres, for judging how near each deck is."""
PUFFINESS = (1.0, 0.45, 0.1)
DARK_DEPTHS = (1200.0, 1500.0, 9000.0)
"""Metres of cloud that make its base dark. Ice passes far more light than droplets do."""
SHEET_SHARE, WALL_SHARES = 0.75, (0.8, 0.15, 0.05)
"""Of the vertices, and of those that the sheets leave for each deck's steep sides."""
TRIAL_SAMPLES = 30_000
CRISPNESS = 1.5
"""Edges are sampled as if the vertices were this much closer, since a pixel blurs them too."""
MOST_SAMPLES = 1.3
"""For each vertex of the budget. Those that fall in clear sky are dropped."""


Piece = tuple[Mesh, Fields]


class Sheet(NamedTuple):
    """The part of a patchwork that one deck clouds."""

    directions: Floats
    faces: Ints
    spacing: Floats
    fields: Fields
    """The opacity as `cloud`, with `base` and `top` as radii."""
    has_base: bool

    @property
    def vertices(self) -> int:
        """The most vertices that it needs."""
        return len(self.spacing) + self.has_base * len(touching(self.faces, self.solidity > 0)[0])

    @property
    def solidity(self) -> Floats:
        """How far it is a body with a top and a base, rather than a veil."""
        depth = (self.fields["top"] - self.fields["base"]) / self.spacing
        return smoothstep(0.16, 0.5, self.fields["cloud"]) * smoothstep(0.2, 1.2, depth)


def cloudscape(planet: Planet, viewpoints: Sequence[Viewpoint], vertices: int) -> Steps[Model]:
    """With at most so many vertices. A rough trial tells what share of the samples is cloud."""
    samples = max(vertices / 8, TRIAL_SAMPLES)
    rough = yield from span(_sampled(planet, viewpoints, 0, int(samples)), 0.0, 0.1)
    trial = [_sheet(planet, viewpoints, deck, *rough) for deck in range(3)]
    needed = sum(detail * sheet.vertices for detail, sheet in zip(DETAIL, trial, strict=True))
    samples = vertices * min(samples * SHEET_SHARE / (needed + 1), MOST_SAMPLES)
    while True:
        sheets = yield from span(_sheets(planet, viewpoints, samples), 0.1, 0.6)
        used = sum(sheet.vertices for sheet in sheets)
        if used <= vertices or samples < TRIAL_SAMPLES / 10:
            break
        samples *= 0.9 * vertices / used
    rng, pieces = Rng.of(planet.recipe.seed, "billows"), []
    for deck, sheet in enumerate(sheets):
        room = int(max(vertices - used, 0) * WALL_SHARES[deck])
        shaping = _top(planet, rng.child(deck), sheet, PUFFINESS[deck], room)
        pieces.append((yield from span(shaping, 0.6 + 0.13 * deck, 0.73 + 0.13 * deck)))
        pieces += [_base(planet, sheet, DARK_DEPTHS[deck])] if sheet.has_base else []
    mesh = joined([mesh for mesh, _ in pieces])
    attributes = {name: np.concatenate([own[name] for _, own in pieces]) for name in pieces[0][1]}
    return closeup_model(mesh, mesh.points * planet.recipe.body.radius, attributes)


def _sheets(planet: Planet, viewpoints: Sequence[Viewpoint], samples: float) -> Steps[list[Sheet]]:
    def sheet(deck: int) -> Steps[Sheet]:
        sampled = yield from _sampled(planet, viewpoints, deck, int(samples * DETAIL[deck]))
        return _sheet(planet, viewpoints, deck, *sampled)

    return together(*map(sheet, range(len(DETAIL))), are_alike=True)


def _sampled(
    planet: Planet, viewpoints: Sequence[Viewpoint], deck: int, samples: int
) -> Steps[tuple[Patchwork, Fields]]:
    radius = 1.0 + cloud_lift(planet) * USUAL_HEIGHTS[deck]
    if stacking(planet).clears_peaks:
        radius += planet.top - 1.0

    def survey(centres: Floats, reach: float) -> tuple[Floats, Floats]:
        return ellipsoid_radius(centres, planet.recipe.body.flattening) * radius, np.ones(1)

    choosing = patchwork(survey, highest_cloud(planet), viewpoints, samples, FINEST_SPACING)
    patches = yield from span(choosing, 0.0, 0.1)
    # Sampling the ground is costly, and only the lowest deck feels it.
    layers = [each for each in planet.sky if deck == 0 or not isinstance(each, OverGround)]
    return patches, (yield from span(blended(patches, layers, FIELDS, CRISPNESS), 0.1, 1.0))


def _sheet(
    planet: Planet, viewpoints: Sequence[Viewpoint], deck: int, patches: Patchwork, sampled: Fields
) -> Sheet:
    lift, flattening = cloud_lift(planet), planet.recipe.body.flattening
    is_cloudy = sampled["cloud_opacities"][deck] > FAINTEST_DECK
    is_cloudy[0] = True  # Blender cannot keep attributes on an empty mesh
    kept, faces = touching(patches.mesh.corners.reshape(-1, 3), is_cloudy)
    directions = pick(patches.mesh.points, kept, 1)
    opacity, base, top = (sampled[name][deck, kept] for name in FIELDS[:3])
    figure = ellipsoid_radius(directions, flattening)
    spacing = quad_size(0) / 2.0 ** patches.levels[kept].astype(np.float64)
    # The middle of a large flat face lies below its corners.
    base, top = (
        figure * (1.0 + lift * each.astype(np.float64) + spacing**2 / 4) for each in (base, top)
    )
    fields = {"cloud": opacity, "base": base, "top": top}
    if "cloud_color" in sampled:
        fields["cloud_color"] = sampled["cloud_color"][:, kept]
    lowest = min(float(np.linalg.norm(each.eye)) for each in viewpoints)
    is_seen_from_below = lowest < np.percentile(base, 75) + 0.1 * (highest_cloud(planet) - 1)
    return Sheet(directions, faces, spacing, fields, bool(is_seen_from_below))


def _top(planet: Planet, rng: Rng, sheet: Sheet, puffiness: float, room: int) -> Steps[Piece]:
    fields, solidity = sheet.fields, sheet.solidity
    attributes = cloud_attributes(planet, fields)
    carried = np.vstack([attributes["alpha"], solidity, attributes["tint"].T])
    tops, depth = sheet.directions * fields["top"], fields["top"] - fields["base"]
    plain = Heaps(
        sheet.faces,
        tops,
        sheet.spacing,
        depth,
        puffiness * solidity,
        0 * depth,
        sheet.directions,
        carried,
    )
    cloud = yield from billow(rng, plain, room)
    alpha, solidity, *tint = cloud.carried.astype(np.float32)
    return Mesh.of_faces(cloud.positions, cloud.faces), {
        "tint": np.stack(tint, axis=1),
        "alpha": alpha,
        "shade": cloud.shade,
        "body": solidity * puffiness**0.5,
        "outward": cloud.outward.T,
    }


def _base(planet: Planet, sheet: Sheet, dark_depth: float) -> Piece:
    """Flat, and dark under deep cloud."""
    kept, faces = touching(sheet.faces, sheet.solidity > 0)
    fields = {name: values[..., kept] for name, values in sheet.fields.items()}
    directions = pick(sheet.directions, kept, 1)
    mesh = Mesh.of_faces(directions * (fields["base"] - 0.1 * sheet.spacing[kept]), faces[:, ::-1])
    return mesh, cloud_attributes(
        planet, fields | {"cloud": np.sqrt(fields["cloud"]) * sheet.solidity[kept]}
    ) | {
        "shade": np.tanh((fields["top"] - fields["base"]) / (dark_depth * cloud_lift(planet))),
        "body": np.zeros(len(kept)),
        "outward": -directions.T,
    }
