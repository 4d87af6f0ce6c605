"""Writes what later releases must still open: `save_release.py`, once, on the oldest Blender.

It fills `tests/released/version-N`, for the present format, and never overwrites a file there.
"""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import bpy
import numpy as np

import planet_addon
from planet_addon.core import Recipe, build
from planet_addon.core.numerics.sphere import even_directions, latitude, longitude
from planet_addon.core.recipe import FORMAT_VERSION
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.files.images import write_image
from planet_addon.ui import live

TESTS = Path(__file__).resolve().parents[1] / "tests"
sys.path.insert(0, str(TESTS))
from released import pins, scenes  # type: ignore[import-not-found]  # noqa: E402

ops: Any = bpy.ops
context: Any = bpy.context

SEED, MARK = 11, f"v{FORMAT_VERSION}"
"""The mark keeps each release's test names apart."""
SMALL = {
    **{"mesh.subdivisions": 4, "clouds.subdivisions": 3},
    **{"world.cells": 6144, "quality.width": 128},
}
GROUND_KINDS = ("land", "sea", "mountains", "volcano", "crater", "lake", "desert", "forest")
FEATURES = [
    {"kind": kind, "latitude": 35 * (rank % 3 - 1), "longitude": 33 * rank - 170, "size": 1800}
    | {"heading": 20 * rank, "shape": rank}
    for rank, kind in enumerate((*GROUND_KINDS, "city", "hurricane", "clear_sky"))
]
GUIDES = {f"guides.{name}": "blobs.png" for name in ("mountains", "rain", "clouds", "lights")}
REGION = {"heightmap.placement": "region", "heightmap.latitude": 20, "heightmap.width": 7000}
PINS: dict[str, tuple[str, Mapping[str, Any]]] = {
    "heightmap-features": ("terra", {"features": FEATURES}),
    "heightmap-stylised": ("earthlike", {"features": FEATURES}),
    "heightmap-sketch": ("terra", {"guides.land": "sketch.png"}),
    "heightmap-guides": ("terra", GUIDES),
    "heightmap-region": (
        "terra",
        {"terrain.source": "heightmap", "world.heightmap": "blobs.png", **REGION},
    ),
    "glow-cities": ("terra", {"lights.enabled": True, "features": FEATURES}),
    "glow-vents": ("volcanic", {}),
    "glow-heat": ("hot_giant", {}),
    "ring-saturn": ("saturn", {}),
    "storm-jupiter": ("jupiter", {"storms.latitude": -20, "storms.longitude": 30}),
    **{f"closeup-{name}": (name, {}) for name in ("terra", "arid", "moon", "europan", "jupiter")},
}


def small(preset: str, changes: Mapping[str, Any] = {}) -> Recipe:
    return Recipe.preset(preset, SEED).with_values(SMALL | dict(changes))


def write_json(path: Path, values: object) -> None:
    path.write_text(json.dumps(values, separators=(",", ":")) + "\n", encoding="utf-8")


def save_presets(folder: Path) -> None:
    recipes = {f"{name}-{MARK}": small(name) for name in presets()}
    recipes[f"terra-directed-{MARK}"] = small("terra", {"features": FEATURES})
    for name, recipe in recipes.items():
        write_json(folder / f"{name}.json", recipe.to_dict())
        seen = build(recipe).sample(even_directions(500).T)
        np.save(folder / f"{name}.npy", np.vstack([seen.height, seen.color.T, seen.cloud]))


def save_pins(folder: Path) -> None:
    values = {name: Recipe.preset(name, SEED).to_dict() for name in presets()}
    write_json(folder / "presets.values", values | {"": Recipe(seed=SEED).to_dict()})
    declared = {
        key: {"kind": each.kind, "limits": each.limits, "choices": [n for n, _ in each.choices]}
        for key, each in all_parameters().items()
    }
    write_json(folder / "parameters.values", declared)

    down, across = np.mgrid[0 : np.pi : 32j, 0 : 2 * np.pi : 64j]
    blobs = 0.5 + 0.3 * np.sin(3 * across) * np.sin(2 * down) + 0.2 * np.cos(across + 5 * down)
    write_image(folder / "blobs.png", blobs[..., None])
    write_image(folder / "sketch.png", 1.0 * (blobs[..., None] > 0.6))
    for name, (preset, changes) in PINS.items():
        recipe, file = small(preset, changes), folder / f"{name}-{MARK}.json"
        write_json(file, recipe.to_dict())
        if name.startswith("closeup"):
            write_json(file.with_suffix(".place"), upland(recipe))
        np.savez_compressed(file.with_suffix(".npz"), **pins.measure(file))


def upland(recipe: Recipe) -> list[float]:
    points = even_directions(400)
    points = points[:, np.abs(points[2]) < 0.7]
    place = points[:, np.argsort(build(recipe).sample(points.T, 0.02).height)[-20]]
    return [round(float(np.degrees(angle(place))), 2) for angle in (latitude, longitude)]


def add(preset: str, changes: Mapping[str, Any] = {}) -> Any:
    ops.planet.add(preset=preset, seed=SEED, subdivisions=4)
    with tempfile.TemporaryDirectory() as folder:
        write_json(
            Path(folder, "a.json"), small(preset, {"quality.mode": "auto", **changes}).to_dict()
        )
        ops.planet.load_recipe(filepath=str(Path(folder, "a.json")))
    ops.planet.regenerate()
    return context.object


def directed(pictures: Path) -> None:
    """Features, a loaded guide whose file is gone, and a painted one."""
    add("terra", {"features": FEATURES})
    with tempfile.TemporaryDirectory() as folder:
        ops.planet.load_guide(guide="land", filepath=shutil.copy(pictures / "sketch.png", folder))
    ops.planet.paint_guide(guide="mountains")
    canvas = context.tool_settings.image_paint.canvas
    pixels = np.empty((canvas.size[1], canvas.size[0], 4), np.float32)
    canvas.pixels.foreach_get(pixels.ravel())
    pixels[560:640, :, :3] = 1.0
    canvas.pixels.foreach_set(pixels.ravel())
    ops.object.mode_set(mode="OBJECT")
    live.settle()
    ops.planet.regenerate()
    ops.planet.set_up_studio()


def baked(pictures: Path) -> None:
    """A flood and a moving hurricane, which are baked, and air that plays live."""
    storm = {"kind": "hurricane", "latitude": 15, "longitude": 0, "size": 3000}
    planet = add("earthlike", {"features": [storm]})
    for frame, share in ((1, 0.1), (250, 0.8)):
        settings = planet.planet
        settings.liquid.cover, settings.atmosphere.density = share, 2 * share
        settings.features[0].longitude = 30 * share
        for path in ("liquid.cover", "atmosphere.density", "features[0].longitude"):
            planet.keyframe_insert(f"planet.{path}", frame=frame)
    ops.planet.bake_animation(states=4, width=128)
    ops.planet.set_up_studio(latitude=10, longitude=10)


def system(pictures: Path) -> None:
    context.scene.render.resolution_percentage = 5
    ops.planet.add_system(seed=SEED, planets=5, binary=True)
    for planet in scenes.planets():
        context.view_layer.objects.active = planet
        settings = planet.planet
        settings.mesh.subdivisions, settings.clouds.subdivisions = 3, 2
        settings.world.cells, settings.quality.width = 1536, 64
        ops.planet.regenerate()
    context.scene.render.resolution_percentage = 100


def flight(pictures: Path) -> None:
    add("earthlike", {"clouds.enabled": False, "quality.mode": "draft", "motion.spin": 1})
    context.scene.render.resolution_x = context.scene.render.resolution_y = 24
    ops.planet.fly_down(latitude=10, longitude=20, altitude=900, vertices=100_000)


def sky(pictures: Path) -> None:
    scene = context.scene
    ops.object.light_add(type="SUN", rotation=(1.2, 0, 1))
    ops.object.camera_add(rotation=(np.pi / 2 + 0.4, 0, 0))
    scene.camera = context.object
    planet = add("saturn")
    ops.planet.put_in_sky(bearing=0, elevation=23, size=14)
    for frame, bearing in ((1, -5.0), (250, 5.0)):
        planet["sky_bearing"] = bearing
        planet.keyframe_insert('["sky_bearing"]', frame=frame)


SCENES: tuple[Callable[[Path], None], ...] = (directed, baked, system, flight, sky)


def save_scenes(folder: Path, pictures: Path) -> None:
    planet_addon.register()
    for make in SCENES:
        ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        make(pictures)
        file = folder / f"{make.__name__}-{MARK}.blend"
        ops.wm.save_as_mainfile(filepath=str(file), compress=True)
        ops.wm.open_mainfile(filepath=str(file))
        write_json(file.with_suffix(".values"), scenes.recipes())
        np.savez_compressed(file.with_suffix(".npz"), **scenes.measure())


def main() -> None:
    release = TESTS / "released" / f"version-{FORMAT_VERSION}"
    if any(release.glob("*.json")):
        sys.exit(f"{release} has been saved already")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in ("pins", "scenes"):
            (folder / name).mkdir()
        save_pins(folder / "pins")
        save_scenes(folder / "scenes", folder / "pins")
        save_presets(folder)
        shutil.copytree(folder, release, dirs_exist_ok=True)
    os._exit(0)  # the oldest wheel crashes as Python exits


if __name__ == "__main__":
    main()
