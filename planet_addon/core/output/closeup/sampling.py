"""A patchwork that follows the cameras, and a planet's fields at its vertices."""

import uuid
from collections.abc import Callable, Sequence

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...engine.sampler import Sampler
from ...engine.steps import Steps, span
from ...numerics.arrays import Floats
from ...numerics.meshes.mesh import Mesh
from ...planet import at_precision
from ..models import (
    Model,
)
from .quadtree import choose_chunks, quad_size
from .stitching import Patchwork, stitch
from .viewpoint import Viewpoint


def patchwork(
    survey: Callable[[Floats, float], tuple[Floats, Floats]],
    top: float,
    viewpoints: Sequence[Viewpoint],
    vertices: int,
    finest: float,
) -> Steps[Patchwork]:
    """`survey` gives chunks' radii, and how much detail they deserve."""

    def sharpness(centres: Floats, reach: float) -> Floats:
        radius, interest = survey(centres, reach)
        seen = [each.pixels_per_radius(centres * radius, reach, top) for each in viewpoints]
        return np.max(seen, axis=0) * interest

    tree = yield from choose_chunks(sharpness, vertices, finest)
    return stitch(tree)


def blended(
    patches: Patchwork, layers: Sequence[Layer], names: Sequence[str], crispness: float = 1.0
) -> Steps[Fields]:
    """A vertex between two levels blends their samples, so detail fades in with no step."""
    levels = patches.levels
    fields: Fields = {}
    for level in range(int(levels.min()), int(np.ceil(levels.max())) + 1):
        near = np.flatnonzero(np.abs(levels - level) < 1)
        if not len(near):
            continue
        weight = 1.0 - np.abs(levels[near] - level)
        points = at_precision(patches.mesh.points[:, near], quad_size(level))
        sampling = Sampler(points, quad_size(level) / crispness).fields(layers, names)
        done = (levels < level - 0.5).mean(), (levels < level + 0.5).mean()
        for name, values in (yield from span(sampling, *map(float, done))).items():
            if name not in fields:
                precision = np.float64 if name == "radius" else np.float32
                fields[name] = np.zeros((*values.shape[:-1], len(levels)), precision)
            fields[name][..., near] += values * weight.astype(fields[name].dtype)
    return fields


def closeup_model(mesh: Mesh, positions: Floats, attributes: Fields) -> Model:
    topology = f"closeup/{uuid.uuid4().hex}"
    return Model(mesh, topology, positions.T.astype(np.float32, order="C"), attributes, None)
