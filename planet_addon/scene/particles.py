"""The lumps that a ring resolves into near the scene's camera.

A modifier strews them on lattices that are fixed in the ring, within reach of the camera. So they
follow any animation, and need neither the add-on nor a bake.
"""

from typing import Any

from ..core.output.ring_particles import LATTICE, OPACITY, PARTICLE_GAP
from ..core.output.specimens import SIZE, SPECIMEN, TINT, TURN, VARIANTS
from .shaders.graph import Graph, Socket
from .trees import instancing, named_attribute, provide_instances

MODIFIER, PARTICLES_TAG = "Planet Particles", "particles/1"
SIZES = (1.0, 0.45, 0.2)
"""Beside the largest. Each is seen from as many of its own radii away."""
LAYER = 7.0
"""The ring's thickness, in the largest's radii."""


def strew_particles(part: Any) -> None:
    provide_instances(part, MODIFIER, PARTICLES_TAG, _particles, (0.5, 0.46, 0.4))


def _particles(g: Graph, mesh: Socket) -> Socket:
    is_profile = named_attribute(g, SIZE).length() > 0.0
    profile, specimens = g.node(
        "GeometryNodeSeparateGeometry", {"Geometry": mesh, "Selection": is_profile}
    )
    camera = g.node("GeometryNodeInputActiveCamera")[0]
    eye = g.node("GeometryNodeObjectInfo", {"Object": camera}, transform_space="RELATIVE")[
        "Location"
    ]
    largest = _sample(g, profile, named_attribute(g, SIZE), 0).xyz()[0]
    joined = g.node("GeometryNodeJoinGeometry", {0: specimens})
    for share in reversed(SIZES):
        g.feed(joined.node.inputs[0], _lattice(g, profile, eye, largest, share))
    return instancing(g, joined[0])


def _sample(g: Graph, profile: Socket, value: Socket, index: Any) -> Socket:
    kind = "FLOAT_VECTOR" if value.is_vector else "FLOAT"
    inputs = {"Geometry": profile, "Value": value, "Index": index}
    return g.node("GeometryNodeSampleIndex", inputs, data_type=kind, clamp=True)[0]


def _lattice(g: Graph, profile: Socket, eye: Socket, largest: Socket, share: float) -> Socket:
    """The profile is a row of vertices along X, from the ring's inner edge to its outer."""
    position, gap = g.node("GeometryNodeInputPosition")[0], largest * (share * PARTICLE_GAP)
    steps = g.node("GeometryNodeAttributeDomainSize", {0: profile})["Point Count"]
    inner, outer = (_sample(g, profile, position, end).xyz()[0] for end in (0, steps))
    reach, flat = gap * (LATTICE / 2), (1.0, 1.0, 0.0)
    from_axis = (eye * flat).length()
    is_near = (
        (eye.xyz()[2].abs() < reach) * (from_axis > inner - reach) * (from_axis < outer + reach)
    )
    side = is_near * LATTICE
    inputs = {"Size X": LATTICE - 1, "Size Y": LATTICE - 1, "Vertices X": side, "Vertices Y": side}
    grid = g.node(
        "GeometryNodeDeleteGeometry",
        {0: g.node("GeometryNodeMeshGrid", inputs)[0]},
        mode="EDGE_FACE",
        domain="EDGE",
    )

    cell = g.math(
        "FLOOR", (g.math("FLOOR", eye / gap) + position) * flat + g.vector(0.25, 0.25, 0.0)
    )
    stray, draws = (
        g.node("TexWhiteNoise", {"Vector": cell + g.vector(0.0, 0.0, share + each)})["Color"]
        for each in (0, 2)
    )
    size, chance, shape = draws.xyz()
    place = (cell + stray * flat) * gap + g.vector(
        0.0, 0.0, (stray.xyz()[2] - 0.5) * largest * LAYER
    )
    across = ((place * flat).length() - inner) / (outer - inner)
    step = across * (steps - 1.0) + 0.5
    # Their own gravity draws them into trailing clumps.
    clumps = g.node("TexNoise", {"Vector": place * flat / largest, "Scale": 0.045, "Detail": 1.0})[
        "Fac"
    ]
    opacity = _sample(g, profile, named_attribute(g, OPACITY, "FLOAT"), step)
    radius = largest * share * (size * size).times_plus(0.75, 0.4)
    radius *= 1.0 - ((place - eye).length() / reach).smoothstep(0.6, 0.98)
    is_kept = (chance < opacity * clumps.smoothstep(0.3, 0.6).times_plus(1.3, 0.15)) * (
        radius > 0.0
    )
    # None may hold the camera.
    is_kept *= ((across - 0.5).abs() < 0.5) * ((place - eye).length() > radius * 3.0)
    geometry = grid[0]
    for name, kind, value in (
        (SIZE, "FLOAT_VECTOR", g.vector(1.0, 1.0, 1.0) * (radius / largest * is_kept)),
        (TURN, "FLOAT_VECTOR", draws * 61.0),
        (
            TINT,
            "FLOAT_VECTOR",
            _sample(g, profile, named_attribute(g, TINT), step) * shape.times_plus(0.5, 0.75),
        ),
        (SPECIMEN, "INT", size * 97.0 - g.math("FLOOR", size * (97.0 / VARIANTS)) * VARIANTS),
    ):
        inputs = {"Geometry": geometry, "Name": name, "Value": value}
        geometry = g.node("GeometryNodeStoreNamedAttribute", inputs, data_type=kind)[0]
    moved = g.node("GeometryNodeSetPosition", {"Geometry": geometry, "Position": place})[0]
    is_void = named_attribute(g, SIZE).length() < 1e-30
    return g.node("GeometryNodeDeleteGeometry", {"Geometry": moved, "Selection": is_void})[0]
