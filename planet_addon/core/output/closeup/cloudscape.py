"""Three decks of cloud for a close-up: tops that billow where they are near, and flat bases.

Near and far are one surface, whose billows fade out as they get too small to see.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.figure import ellipsoid_radius
from ...engine.layers import evaluate, layers_for
from ...engine.steps import Steps, span
from ...numerics.arrays import Floats, Ints, pick
from ...numerics.curves import smoothstep
from ...numerics.meshes.mesh import Mesh, joined
from ...numerics.meshes.triangles import Triangles, touching
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...planet import Planet
from ..cloud_heights import cloud_lift, highest_cloud
from ..models import Model, cloud_attributes
from ..optics import FAINTEST_CLOUD
from .billows import billow
from .quadtree import quad_size
from .sampling import blended, closeup_model, patchwork
from .viewpoint import Viewpoint

FINEST_SPACING = 3e-6
FIELDS = ("cloud_opacities", "cloud_bases", "cloud_tops", "cloud_color")
DETAIL = (1.0, 0.6, 0.4)
"""Of each deck beside the lowest, in vertices."""
PUFFINESS = (1.0, 0.45, 0.1)
DARK_DEPTH = 1200.0
"""Metres of cloud that make its base dark."""
TRIAL_VERTICES = 20_000
CRISPNESS = 1.5
"""Edges are sampled as if the vertices were this much closer, since a pixel blurs them too."""
MOST_SAMPLES = 1.6
"""For each vertex of the budget. Those that fall in clear sky are dropped."""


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
    """With at most so many vertices."""
    trial = yield from span(_sheets(planet, viewpoints, [TRIAL_VERTICES] * 3), 0.0, 0.1)
    needed = sum(detail * sheet.vertices for detail, sheet in zip(DETAIL, trial, strict=True))
    samples = vertices * min(TRIAL_VERTICES / (0.95 * needed + 1), MOST_SAMPLES)
    while True:
        counts = [int(samples * detail) for detail in DETAIL]
        sheets = yield from span(_sheets(planet, viewpoints, counts), 0.1, 0.7)
        used = sum(sheet.vertices for sheet in sheets)
        if used <= vertices or samples < TRIAL_VERTICES / 10:
            break
        samples *= 0.9 * vertices / used
    rng, pieces = Rng.of(planet.recipe.seed, "billows"), []
    for deck, sheet in enumerate(sheets):
        shaping = _surfaces(planet, rng.child(deck), sheet, PUFFINESS[deck])
        pieces += yield from span(shaping, 0.7 + 0.1 * deck, 0.8 + 0.1 * deck)
    mesh = joined([mesh for mesh, _ in pieces])
    attributes = {name: np.concatenate([own[name] for _, own in pieces]) for name in pieces[0][1]}
    return closeup_model(mesh, mesh.points * planet.recipe.body.radius, attributes)


def _sheets(
    planet: Planet, viewpoints: Sequence[Viewpoint], counts: Sequence[int]
) -> Steps[list[Sheet]]:
    sheets = []
    for deck, count in enumerate(counts):
        sheets.append(
            (yield from span(_sheet(planet, viewpoints, deck, count), deck / 3, (deck + 1) / 3))
        )
    return sheets


def _sheet(
    planet: Planet, viewpoints: Sequence[Viewpoint], deck: int, samples: int
) -> Steps[Sheet]:
    lift, flattening = cloud_lift(planet), planet.recipe.body.flattening
    layers = layers_for(planet.sky, ["cloud_tops"])

    def survey(centres: Floats, reach: float) -> tuple[Floats, Floats]:
        spacing = max(reach, 1e-3)
        top = evaluate(layers, Samples(centres.astype(np.float32), spacing))["cloud_tops"][deck]
        return ellipsoid_radius(centres, flattening) * (1.0 + lift * top), np.ones(1)

    choosing = patchwork(survey, highest_cloud(planet), viewpoints, samples, FINEST_SPACING)
    patches = yield from span(choosing, 0.0, 0.1)
    sampled = yield from span(blended(patches, planet.sky, FIELDS, CRISPNESS), 0.1, 1.0)
    is_cloudy = sampled["cloud_opacities"][deck] > FAINTEST_CLOUD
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
    return Sheet(
        directions,
        faces,
        spacing,
        fields,
        lowest < np.percentile(base, 75) + 0.1 * (highest_cloud(planet) - 1),
    )


def _surfaces(
    planet: Planet, rng: Rng, sheet: Sheet, puffiness: float
) -> Steps[list[tuple[Mesh, Fields]]]:
    fields, solidity = sheet.fields, sheet.solidity
    triangles = Triangles(sheet.faces, len(solidity))
    depth, tops = fields["top"] - fields["base"], sheet.directions * fields["top"]
    puffy = puffiness * solidity
    body = solidity * puffiness**0.5
    positions, shade, outward = yield from billow(rng, triangles, tops, sheet.spacing, depth, puffy)
    attributes = cloud_attributes(planet, fields) | {
        "shade": shade,
        "body": body,
        "outward": (outward * solidity).T,
    }
    pieces = [(Mesh.of_faces(positions, sheet.faces), attributes)]
    if sheet.has_base:
        kept, faces = touching(sheet.faces, solidity > 0)
        under = {name: values[kept] for name, values in attributes.items()}
        under["alpha"] = under["alpha"] * solidity[kept]
        under["shade"] = np.tanh(depth[kept] / (DARK_DEPTH * cloud_lift(planet)))
        under["body"], under["outward"] = 0 * under["body"], 0 * under["outward"]
        bases = pick(sheet.directions, kept, 1) * (fields["base"] - 0.1 * sheet.spacing)[kept]
        pieces.append((Mesh.of_faces(bases, faces[:, ::-1]), under))
    return pieces
