"""Refining a planet for a Blender camera."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core import InputError, Planet, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps, span
from ..core.output.closeup import Viewpoint, closeup_models
from ..core.output.closeup.planting import bare_model
from ..core.output.closeup.refine import may_be_planted
from ..core.recipe.parameters import Parameter
from ..core.recipe.pictures import Pictures
from .parts import CLOSEUP_ROLES, PARKED, parts_of
from .pictures import find_pictures
from .planets import Prepared
from .settings import read_recipe

BUDGET = Parameter(
    "int", "Vertices", "The most vertices to use", (100_000, 16_000_000), (250_000, 4_000_000)
)
USUAL_BUDGET = 1_500_000
MOST_VIEWPOINTS = 200
STEPS_PER_QUAD = 16
"""A quad must span this many of float32's smallest steps in world space, or it shades in stairs."""

FRAMING = "_planet_framing"
"""On a close-up that is to last through edits: what it was made for."""


@dataclass(frozen=True, eq=False)
class Framing:
    ground: tuple[Viewpoint, ...]
    sky: tuple[Viewpoint, ...]
    """The same cameras as the clouds see them, which may have drifted."""
    vertices: int
    finest: float
    """Radians between vertices, at the least."""

    def stored(self) -> dict[str, Any]:
        rows = [(*v.eye, *v.axes.ravel(), v.half_width, *v.pixels) for v in self.ground + self.sky]
        return {"views": np.ravel(rows).tolist(), "vertices": self.vertices, "finest": self.finest}

    @classmethod
    def of(cls, obj: Any) -> "Framing | None":
        """That of the planet's close-up, if it has one that lasts."""
        part = parts_of(obj).get("closeup")
        if part is None or PARKED in part or not (stored := part.get(FRAMING)):
            return None
        ground, sky = (
            tuple(
                Viewpoint(r[:3], r[3:12].reshape(3, 3), r[12], (int(r[13]), int(r[14])))
                for r in rows
            )
            for rows in np.array(stored["views"]).reshape(2, -1, 15)
        )
        return cls(ground, sky, stored["vertices"], stored["finest"])


@dataclass(frozen=True, eq=False)
class Refined(Prepared):
    framing: Framing | None = None
    """None for a close-up that the next edit ends."""


def lasting_roles(obj: Any) -> list[str]:
    """The parts of its close-up that an edit keeps. False colour needs the ordinary mesh."""
    if obj.planet.view != "surface" or Framing.of(obj) is None:
        return []
    return [
        role for role, part in parts_of(obj).items() if role in CLOSEUP_ROLES and PARKED not in part
    ]


def note_framing(obj: Any, prepared: Prepared) -> None:
    """After `planets.apply`."""
    if part := parts_of(obj).get("closeup"):
        part.pop(FRAMING, None)
        if isinstance(prepared, Refined) and prepared.framing:
            part[FRAMING] = prepared.framing.stored()


def prepare_closeup(
    obj: Any, scene: Any, vertices: int, whole_animation: bool = False, lasting: bool = False
) -> Steps[Prepared]:
    BUDGET.check("vertices", vertices)
    camera = scene.camera
    if camera is None or camera.type != "CAMERA":
        raise InputError("the scene has no camera to refine for")
    if camera.data.type != "PERSP":
        raise InputError(f"{camera.name} must be a perspective camera to refine for")
    recipe = read_recipe(obj)
    scene.view_layers[0].update()
    frames_of = obj, parts_of(obj).get("clouds", obj)
    viewpoints = [[_viewpoint(each, obj, scene) for each in frames_of]]
    if whole_animation:
        now = scene.frame_current
        frames = np.linspace(scene.frame_start, scene.frame_end, MOST_VIEWPOINTS)
        for frame in np.unique(frames.round()):
            scene.frame_set(int(frame))
            viewpoints.append([_viewpoint(each, obj, scene) for each in frames_of])
        scene.frame_set(now)
    radius = recipe.body.radius * min(map(abs, obj.matrix_world.to_scale()))
    ground, sky = zip(*viewpoints, strict=True)
    framing = Framing(ground, sky, vertices, finest_at(camera.matrix_world.translation, radius))
    return prepare_framed(recipe, find_pictures(obj, recipe), framing, lasting)


def prepare_framed(
    recipe: Recipe,
    pictures: Pictures,
    framing: Framing,
    lasting: bool,
    has_trees: bool | None = None,
) -> Steps[Prepared]:
    planet = yield from span(build_steps(recipe, pictures), 0.0, 0.1)
    refined = yield from span(refine(planet, pictures, framing, lasting, has_trees), 0.1, 1.0)
    return refined


def refine(
    planet: Planet, pictures: Pictures, framing: Framing, lasting: bool, has_trees: bool | None
) -> Steps[Refined]:
    """An edit may not add or remove parts later on. So a lasting close-up has one for trees even
    where none grow, and `has_trees` then says whether it does."""
    models = yield from closeup_models(
        planet, framing.ground, framing.vertices, framing.finest, framing.sky
    )
    if lasting:
        parts = dict(models.parts)
        trees = parts.pop("trees", None) or bare_model()
        if may_be_planted(planet) if has_trees is None else has_trees:
            parts["trees"] = trees
        models = replace(models, parts=parts)
    prepared = Prepared.of(planet, models, pictures, "surface" * lasting)
    return Refined(**vars(prepared), framing=framing if lasting else None)


def finest_at(eye: Any, radius: float) -> float:
    """The least spacing in radians that float32 can draw, for a camera at this world position."""
    return STEPS_PER_QUAD * max(map(abs, eye)) * 2.0**-24 / radius


def half_width_of(camera: Any, scene: Any) -> float:
    return max(abs(corner.x / corner.z) for corner in camera.data.view_frame(scene=scene))


def pixels_of(scene: Any) -> tuple[int, int]:
    render, scale = scene.render, scene.render.resolution_percentage / 100
    return max(1, round(render.resolution_x * scale)), max(1, round(render.resolution_y * scale))


def _viewpoint(obj: Any, planet: Any, scene: Any) -> Viewpoint:
    """In the space of the planet, or of a part that turns over it."""
    if not obj.matrix_world.determinant():
        raise InputError(f"{obj.name} is scaled to nothing")
    to_planet = np.linalg.inv(np.array(obj.matrix_world)) @ np.array(scene.camera.matrix_world)
    axes = to_planet[:3, :3] / np.linalg.norm(to_planet[:3, :3], axis=0)
    eye = to_planet[:3, 3] / planet.planet.body.radius
    return Viewpoint(eye, axes, half_width_of(scene.camera, scene), pixels_of(scene))
