"""Uses the names that release 2 added to the docs, as a user's script would: `script.py FOLDER`."""

import json
import os
import sys
from pathlib import Path

import bpy

import planet_addon
from planet_addon.cli import main

HERE = Path(__file__).parent
PRESETS = json.loads((HERE / "presets.values").read_text(encoding="utf-8"))
SMALL = "--set mesh.subdivisions=3 clouds.subdivisions=2 world.cells=1000"
MASKS = ("rock", "soil", "sand", "grass", "forest", "snow", "water")


def planetgen(line):
    assert main([*line.split(), *SMALL.split()]) == 0, line


def exist(folder, *names):
    assert [name for name in names if not Path(folder, name).is_file()] == []


def use_the_command_line():
    planetgen("recipe --surprise --seed 3 -o surprise.json")
    planetgen("recipe --recipe surprise.json --upgrade -o upgraded.json")
    planetgen("maps --width 32 --maps cloud_decks,cloud_tops -o decks")
    planetgen("maps --region 5,6,8 --width 9 --tiles 2 --format r16 --normals directx -o ground")
    exist("ground", "height_x1_y1.r16", *(f"{name}_x0_y1.png" for name in ("albedo", *MASKS)))
    about = json.loads(Path("ground/planet.json").read_text(encoding="utf-8"))["maps"]
    assert set(about) >= {"metres_per_sample", "ranges", "projection", "unreal", "unity", "godot"}
    assert set(about["unreal"]) >= {"scale", "location_z"}
    planetgen("maps --preset icy --region 5,6,8 --width 9 --format tif --maps height -o geo")
    planetgen("atlas --projection orthographic --latitude 20 --longitude 40 --width 400 -o atlas")
    exist("atlas", *(f"{name}.png" for name in ("relief", "biomes", "climate", "plates")))
    exist("atlas", *(f"{name}.geojson" for name in ("land", "lakes", "coasts", "rivers", "cities")))
    planetgen("print --preset icy --diameter 8 --relief 1 --coast 0.3 --hemispheres -o globe.stl")
    exist(".", "globe_north.stl", "globe_south.stl")
    shot = "--size 16 --samples 1"
    planetgen(f"render --preset icy {shot} --stars --fly-down --frames 8 --altitude 2000 -o a.png")
    star = "--temperature 4000 --binary --compression 0.9"
    planetgen(f"system --seed 2 --planets 5 {star} {shot} -o a.blend")
    planetgen("batch --surprise --seeds 1 --thumbnail-size 16 --jobs 1 -o batch")
    exist(".", "a_0008.png", "a.blend", "batch/surprise-1/thumbnail.png")


def fresh():
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    bpy.context.scene.render.resolution_x = bpy.context.scene.render.resolution_y = 16
    return bpy.context.scene


def add(preset="earthlike"):
    bpy.ops.planet.add(preset=preset, subdivisions=3)
    planet = bpy.context.object
    settings = planet.planet
    settings.clouds.subdivisions, settings.world.cells, settings.quality.width = 2, 1000, 64
    bpy.ops.planet.regenerate()
    return planet


def direct_and_export(ops):
    fresh()
    ops.surprise(seed=3, subdivisions=2, radius=1, location=(9, 0, 0))
    settings = add().planet
    for section, values in PRESETS["terra"].items():
        for name in values if isinstance(values, dict) else ():
            getattr(getattr(settings, section), name)
    settings.variety, settings.quality.mode = 0.1, "auto"
    ops.add_feature(kind="land", latitude=1, longitude=2, size=900, strength=2, heading=5, shape=3)
    settings.features[0].muted = True
    ops.remove_feature(index=0)
    ops.load_guide(guide="land", filepath=str(HERE / "sketch.png"))
    ops.paint_guide(guide="land")
    bpy.ops.object.mode_set(mode="OBJECT")
    ops.remove_guide(guide="land")
    ops.export_region(
        directory="b",
        latitude=1,
        longitude=2,
        size=5,
        width=9,
        tiles=1,
        format="npy",
        normals="opengl",
    )
    ops.export_atlas(directory="c", projection="mercator", width=400, latitude=0, longitude=9)
    ops.export_print(filepath="d.stl", diameter=8, relief=1, coast=0.2, hemispheres=False)
    exist(".", "b/height.npy", "c/relief.png", "d.stl")
    assert ops.upgrade.get_rna_type()


def visit_and_animate(ops):
    scene, planet = fresh(), add()
    ops.set_up_studio(reframe=True, best_side=True)
    scene.planet_studio.sun_angle, scene.planet_studio.stars = 50, True
    ops.use_studio_sky()
    ops.go_to(latitude=5, longitude=6, altitude=900, heading=10, tilt=True, vertices=100_000)
    ops.go_to(sight="globe")
    ops.fly_down(latitude=5, longitude=6, altitude=2000, heading=10, vertices=100_000)
    assert "planet_exposure" in scene.camera
    ops.unrefine()
    for frame, cover in ((1, 0.1), (250, 0.7)):
        planet.planet.liquid.cover = cover
        planet.keyframe_insert("planet.liquid.cover", frame=frame)
    ops.bake_animation(states=2, width=64)
    ops.free_bake()

    bpy.ops.mesh.primitive_cube_add(location=(3, 0, 0))
    hull = bpy.data.materials.new("Hull")
    if hull.node_tree is None:
        hull.use_nodes = True
    bpy.context.object.data.materials.append(hull)
    planet.select_set(True)
    bpy.context.view_layer.objects.active = planet
    ops.veil()
    ops.veil(remove=True)


def hang_in_the_sky(ops):
    scene = fresh()
    bpy.ops.object.camera_add()
    scene.camera, planet = bpy.context.object, add()
    ops.put_in_sky(bearing=30, elevation=20, size=15)
    names = "bearing elevation size lean brightness haze airlight distance own_sun sun_bearing"
    assert {f"sky_{name}" for name in (*names.split(), "sun_elevation")} <= set(planet.keys())
    ops.take_from_sky()


def make_a_system(ops):
    fresh()
    ops.add_star(temperature=4000, radius=2, location=(9, 0, 0))
    star = bpy.context.object
    names = "temperature spots granules pattern corona brightness light reach even_light"
    assert set(names.split()) <= set(star.keys())
    ops.add_belt(rocks=100, distance=30, width=0.2, thickness=0.1, size=0.5, period=900, seed=1)
    planet = add()
    elements = {"distance": 12, "period": 99, "phase": 5, "eccentricity": 0.1, "inclination": 3}
    elements |= {"node": 4, "periapsis": 5, "locked": True}
    ops.put_in_orbit(around=star.name, **elements)
    assert set(elements) <= set(planet.parent.parent.keys())
    ops.leave_orbit()
    ops.add_moon(preset="icy", eccentricity=0.1, locked=True)
    bpy.context.view_layer.objects.active = star
    ops.add_star(companion=True)
    arguments = {"seed", "planets", "temperature", "binary", "compression", "location"}
    assert arguments <= set(ops.add_system.get_rna_type().properties.keys())


os.chdir(sys.argv[1])
try:
    planet_addon.register()
    for use in (direct_and_export, visit_and_animate, hang_in_the_sky, make_a_system):
        use(bpy.ops.planet)
    use_the_command_line()
except BaseException:
    sys.excepthook(*sys.exc_info())
    os._exit(1)
os._exit(0)
