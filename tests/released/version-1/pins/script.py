"""Uses every name that release 1's docs show, as a user's script would: `script.py FOLDER`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np

import planet_addon
from planet_addon.core import InputError, Planet, Recipe, Surface, build
from planet_addon.core.giants import palette_from_pixels
from planet_addon.core.life import BIOME_COLORS, BIOME_NAMES
from planet_addon.core.steps import finish
from planet_addon.files.images import image_info, read_image
from planet_addon.files.maps import MapOptions, write_maps

HERE = Path(__file__).parent
DATA = ("temperature", "rainfall", "biome", "koppen", "plates", "rivers")
SMALL = ["mesh.subdivisions=3", "clouds.subdivisions=2", "world.cells=1000"]
PRESETS = json.loads((HERE / "presets.values").read_text(encoding="utf-8"))


def use_the_core():
    recipe = Recipe.preset("terra", seed=7).with_values({"world.cells": 1000})
    assert Recipe.from_dict(recipe.to_dict()) == recipe
    assert issubclass(InputError, ValueError)
    try:
        recipe.with_values({"liquid.cover": 2})
    except InputError:
        pass
    else:
        raise AssertionError("a bad value was taken")

    planet = build(recipe)
    surface = planet.sample(directions=[[0, 0, 1], [1, 0, 0]], spacing=0.01)
    assert isinstance(planet, Planet)
    assert isinstance(surface, Surface)
    for name in ("radius", "height", "water", "roughness", "metallic", "cloud"):
        assert getattr(surface, name).shape == (2,)
    assert surface.color.shape == surface.emission.shape == (2, 3)
    assert set(surface.data) >= set(DATA)
    assert BIOME_NAMES[:14:6] == ("ocean", "taiga", "tropical forest")
    assert len(BIOME_COLORS) == len(BIOME_NAMES)
    assert len(palette_from_pixels(np.array([[0.9, 0.1, 0.1], [0.8, 0.8, 0.9]]))) == 2

    names = ["albedo", "normal", "height", "roughness", "metallic", "orm", "emission", "clouds"]
    names += ["water", "clouds_rgba", *DATA]
    options = MapOptions(width=64, maps=names, format="exr", projection="cube", normals="directx")
    files = finish(write_maps(planet, Path("cube"), options))
    assert [file.name for file in files["albedo"][:2]] == ["albedo_px.exr", "albedo_nx.exr"]
    assert read_image(files["albedo"][0]).shape == (16, 16, 3)
    assert image_info(files["albedo"][0])[:2] == (16, 16)
    about = json.loads(Path("cube/planet.json").read_text(encoding="utf-8"))["maps"]
    keys = "width format projection normals files glow ring_radii radii_per_metre ranges"
    assert set(about) >= set(keys.split())


def planetgen(line, small=True):
    command = [sys.executable, "-m", "planet_addon", *line.split(), *["--set", *SMALL] * small]
    environment = os.environ | {"PLANETGEN_THREADS": "1", "PLANETGEN_TRACEBACK": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def use_the_command_line():
    listed = {line.split()[0] for line in planetgen("presets", False).splitlines()}
    assert listed >= {*PRESETS} - {""}
    planetgen("recipe --preset jovian --seed 7 --palette cube/albedo_px.exr -o giant.toml")
    planetgen("maps --recipe giant.toml --width 32 --maps albedo,ring --set ring.enabled=1 -o a")
    planetgen(f"recipe --heightmap {HERE / 'terrain.png'} --height-range -3000,5000 -o mapped.json")
    planetgen("export --preset icy --texture-width 32 -o icy.glb")
    shot = "--pitch 10 --heading 5 --sun-angle 40 --sun-bearing 9 --size 32x16 --samples 1"
    planetgen(
        f"render --preset icy {shot} --engine cycles --quality draft --transparent --frames 2 "
        "--latitude 5 --longitude 6 --distance 4 -o turn.png"
    )
    Path("planets.csv").write_text("name,preset,seed\nEden,icy,12\n")
    planetgen(
        "batch --csv planets.csv --seeds 1-2 --sweep liquid.cover=0.1:0.5:2 --shard 1/4 --jobs 1 "
        "--timeout 200 --do thumbnail,maps,render,export --thumbnail-size 16 --at 5,6 "
        f"--altitude 9000 {shot} --render-format jpg --export-format stl --width 32 --format npy "
        "--projection equirect --normals opengl -o batch"
    )
    planetgen("batch --recipes giant.toml --thumbnail-size 16 -o picks")
    planetgen("batch --preset icy --thumbnail-size 16 -o picks")
    assert "--scheduler" in planetgen("batch --help", False)
    (entry,) = json.loads(Path("batch/manifest-1-of-4.json").read_text())["planets"]
    assert set(entry) >= {"name", "folder", "preset", "seed", "status", "error", "files"}
    for file in ("a/ring.png", "icy.glb", "turn_0002.png", "picks/giant/thumbnail.png"):
        assert Path(file).is_file()


def use_every_parameter(settings):
    """As attributes in Blender, and as keys of a recipe."""
    for section, values in PRESETS["terra"].items():
        for name, value in values.items() if isinstance(values, dict) else ():
            group = getattr(settings, section)
            if isinstance(value, list) and isinstance(value[0], list):
                assert len(getattr(group, name)[0].color) == 3
            else:
                setattr(group, name, getattr(group, name))
            Recipe.preset("terra").with_values({f"{section}.{name}": value})


def use_blender():
    planet_addon.register()
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    ops = bpy.ops.planet
    ops.add(preset="earthlike", seed=7, subdivisions=3, radius=2, location=(1, 0, 0))
    planet = bpy.context.object
    settings = planet.planet
    assert (settings.quality.mode, settings.kind, planet.location.x) == ("draft", "rocky", 1)
    use_every_parameter(settings)
    settings.seed, settings.liquid.cover = 8, 0.4
    settings.clouds.subdivisions, settings.quality.width = 2, 64
    ops.regenerate(overwrite=True)
    assert set(planet.data.attributes.keys()) >= {"Color", "roughness", "water", "height"}
    assert any({"tint", "alpha"} <= set(each.data.attributes.keys()) for each in planet.children)
    ops.bake()
    assert settings.quality.mode == "final"
    ops.new_seed()
    ops.randomize()
    ops.save_preset(name="Mine", replace=True)
    ops.save_recipe(filepath="mine.json")
    ops.export(filepath="mine.glb")
    ops.export_maps(
        directory="b", width=32, format="npy", projection="cube", normals="directx", world_data=True
    )
    ops.set_up_studio(
        latitude=5,
        longitude=6,
        distance=1.3,
        pitch=20,
        heading=10,
        sun_angle=30,
        sun_bearing=40,
        transparent=True,
        hide_other_lamps=False,
    )
    assert bpy.context.scene.render.film_transparent
    ops.refine(vertices=100_000, whole_animation=False)
    ops.unrefine()
    ops.load_recipe(filepath="mapped.json")
    ops.reload_heightmap()
    assert set(planet.data.attributes.keys()) >= {*DATA, "Temperature"}
    ops.load_recipe(filepath="giant.toml")
    ops.palette_from_picture(filepath="cube/albedo_px.exr")
    ops.apply_preset(preset="Mine")
    assert settings.kind == "rocky"
    ops.add_moon(preset="Mine", seed=2, size=0.2, distance=4, period=48, inclination=3)
    assert bpy.context.object.parent.type == "EMPTY"


os.chdir(sys.argv[1])
try:
    use_the_core()
    use_the_command_line()
    use_blender()
except BaseException:
    sys.excepthook(*sys.exc_info())
    os._exit(1)
os._exit(0)
