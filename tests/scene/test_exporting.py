"""Each format is read back by Blender's importer, and compared with the planet's own samples."""

import json
import shutil
import struct
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from exported_models import BARE, PLANETS, SMALL, WIDTH, export, make_example, reimport

from planet_addon.core.numerics.color import to_linear
from planet_addon.core.numerics.sphere import direction
from planet_addon.files.formats import MODEL_FORMATS, TEXTURED_FORMATS
from planet_addon.files.images import read_image
from planet_addon.scene.parts import parts_of

TESTS = Path(__file__).parents[1]
SPACING = 2 * np.pi / WIDTH


@pytest.fixture
def example(make_planet):
    return lambda kind: make_example(make_planet, kind)


def read(items, field, width, dtype=np.float32):
    values = np.empty((len(items), width), dtype)
    items.foreach_get(field, values.ravel())
    return values


def places(obj):
    matrix = np.array(obj.matrix_world)
    return read(obj.data.vertices, "co", 3) @ matrix[:3, :3].T + matrix[:3, 3]


def corners(obj):
    return read(obj.data.loops, "vertex_index", 1, np.int32).ravel()


def face_means(obj, corner_values):
    starts = read(obj.data.polygons, "loop_start", 1, np.int32).ravel()
    return (
        np.add.reduceat(corner_values, starts) / np.diff(starts, append=len(corner_values))[:, None]
    )


def face_centres(obj):
    return face_means(obj, places(obj)[corners(obj)])


def under_faces(planet, obj):
    """The planet at the centre of the texel that lies in each face's direction."""
    x, y, z = face_centres(obj).T
    angles = np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)
    latitude, longitude = ((np.floor(angle / SPACING) + 0.5) * SPACING for angle in angles)
    return planet.sample(direction(latitude, longitude).T, SPACING)


def shader_of(obj):
    return next(n for n in obj.active_material.node_tree.nodes if n.type == "BSDF_PRINCIPLED")


def image_behind(socket):
    for link in socket.links:
        if link.from_node.type == "TEX_IMAGE":
            return link.from_node.image
        for image in filter(None, map(image_behind, link.from_node.inputs)):
            return image
    return None


def stored_pixels(image):
    pixels = np.empty((image.size[1], image.size[0], 4), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    return pixels


def texels(obj, socket):
    """What each face's middle reads from the picture that feeds a socket, as stored."""
    pixels = stored_pixels(image_behind(shader_of(obj).inputs[socket]))
    u, v = face_means(obj, read(obj.data.uv_layers[0].uv, "vector", 2)).T
    return pixels[(v * len(pixels)).astype(int), (u % 1 * pixels.shape[1]).astype(int)]


def vertex_colors(obj):
    return read(obj.data.color_attributes[0].data, "color", 4)


def error(a, b):
    return np.abs(a - b).mean()


def glb_document(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])


@pytest.mark.parametrize("suffix", TEXTURED_FORMATS)
@pytest.mark.parametrize("kind", ["ringed", "glowing", "gas", "flat"])
def test_textures_show_the_planet(example, tmp_path, kind, suffix):
    planet = export(example(kind), tmp_path / f"p{suffix}")
    surface = reimport(tmp_path / f"p{suffix}")["surface"]
    truth = under_faces(planet, surface)
    assert error(to_linear(texels(surface, "Base Color")[:, :3]), truth.color) < 0.015
    assert error(texels(surface, "Roughness")[:, 1], truth.roughness) < 0.02
    assert not surface.data.color_attributes

    sockets = shader_of(surface).inputs
    assert (image_behind(sockets["Normal"]) is None) == (kind == "flat")
    if kind == "glowing":
        assert error(to_linear(texels(surface, "Emission Color")[:, :3]), truth.emission) < 0.015
        assert sockets["Emission Strength"].default_value >= (
            3 if suffix in (".glb", ".fbx") else 1
        )
    else:
        strength = sockets["Emission Strength"].default_value
        assert not sockets["Emission Color"].links
        assert strength * max(sockets["Emission Color"].default_value[:3]) == 0


@pytest.mark.parametrize("suffix", TEXTURED_FORMATS)
def test_clouds_and_ring_are_see_through(example, tmp_path, suffix):
    obj = example("ringed")
    planet = export(obj, tmp_path / f"p{suffix}")
    parts = reimport(tmp_path / f"p{suffix}")
    assert parts.keys() == {"surface", "clouds", "ring"}

    alpha = texels(parts["clouds"], "Alpha")[:, 3]
    assert error(alpha, under_faces(planet, parts["clouds"]).cloud) < alpha.std() / 10
    size = np.abs(places(parts["clouds"])).max(axis=0)
    assert size == pytest.approx(np.abs(places(parts_of(obj)["clouds"])).max(axis=0), rel=0.02)

    ring = parts["ring"]
    radii = np.hypot(*places(ring)[corners(ring)].T[:2]) / 3.0
    across = (radii - planet.ring.inner) / (planet.ring.outer - planet.ring.inner)
    assert read(ring.data.uv_layers[0].uv, "vector", 2)[:, 0] == pytest.approx(across, abs=1e-4)
    strip = stored_pixels(image_behind(shader_of(ring).inputs["Alpha"]))[0, :, 3]
    assert strip == pytest.approx(1 - np.exp(-planet.ring.strip(WIDTH)[1]), abs=0.01)
    facing = read(ring.data.polygons, "normal", 3) @ np.array(ring.matrix_world)[2, :3]
    assert np.all(facing * face_centres(ring)[:, 2] > 0)


@pytest.mark.parametrize("suffix", [*TEXTURED_FORMATS, ".ply"])
def test_each_cell_keeps_its_one_colour(example, tmp_path, suffix):
    obj = example("cells")
    export(obj, tmp_path / f"p{suffix}")
    (copy,) = reimport(tmp_path / f"p{suffix}").values()
    if suffix == ".ply":
        shown = face_means(copy, vertex_colors(copy)[corners(copy)])
    else:
        shown = to_linear(texels(copy, "Base Color"))
    # Triangulated or not, a face has all its vertices on just one cell.
    cells = np.zeros((len(obj.data.vertices), len(obj.data.polygons)), bool)
    for cell in obj.data.polygons:
        cells[list(cell.vertices), cell.index] = True
    original = np.linalg.norm(places(copy)[:, None] - places(obj), axis=2).argmin(axis=1)
    cell = [cells[original[list(f.vertices)]].all(axis=0).argmax() for f in copy.data.polygons]
    assert np.abs(shown - face_means(obj, vertex_colors(obj))[cell])[:, :3].max() < 0.015


def test_ply_has_vertex_colours_and_its_clouds_apart(example, tmp_path):
    obj = example("ringed")
    obj.data.color_attributes.active_color = obj.data.color_attributes.new(
        "x", "BYTE_COLOR", "POINT"
    )
    planet = export(obj, tmp_path / "p.ply")
    (solid,), (clouds,) = (reimport(tmp_path / n).values() for n in ("p.ply", "p_clouds.ply"))
    on_ring = np.linalg.norm(places(solid), axis=1) > 3.0 * planet.top + 0.01
    truth = planet.sample(places(solid)[~on_ring], np.sqrt(4 * np.pi / (~on_ring).sum()))
    assert error(vertex_colors(solid)[~on_ring, :3], truth.color) < 0.004
    assert np.ptp(vertex_colors(solid)[on_ring, 3]) > 0.2
    truth = planet.sample(places(clouds), np.sqrt(4 * np.pi / len(places(clouds))))
    assert np.corrcoef(vertex_colors(clouds)[:, 3], truth.cloud)[0, 1] > 0.8


@pytest.mark.parametrize("kind", PLANETS)
def test_stl_is_one_watertight_outward_surface(example, tmp_path, kind):
    obj = example(kind)
    export(obj, tmp_path / "p.stl")
    layout = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    triangles = np.frombuffer((tmp_path / "p.stl").read_bytes(), layout, offset=84)["corners"]
    points, index = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    walks = [(a, b) for x, y, z in index.reshape(-1, 3) for a, b in ((x, y), (y, z), (z, x))]
    assert len(set(walks)) == len(walks)
    assert set(walks) == {(b, a) for a, b in walks}
    assert len(points) - len(walks) // 2 + len(triangles) == 2
    body = obj.planet.body
    sphere = 4 / 3 * np.pi * body.radius**3 * (1 - body.flattening)
    assert np.linalg.det(triangles).sum() / 6 == pytest.approx(sphere, rel=0.08)


@pytest.mark.parametrize("suffix", MODEL_FORMATS)
def test_modifiers_apply_but_tilt_and_transform_do_not(make_planet, tmp_path, suffix):
    obj = make_planet("earthlike", **SMALL | BARE | {"body.flattening": 0.2, "body.tilt": 40.0})
    obj.location, obj.rotation_euler, obj.scale = (5, 6, 7), (1, 2, 3), (2, -2, 1)
    swell = obj.modifiers.new("Swell", "DISPLACE")
    swell.direction, swell.mid_level, swell.strength = "Z", 0.0, 0.05
    planet = export(obj, tmp_path / f"p{suffix}")
    (copy,) = reimport(tmp_path / f"p{suffix}").values()
    points = places(copy) - [0, 0, 0.05]
    truth = planet.sample(points, np.sqrt(4 * np.pi / len(obj.data.vertices))).radius
    assert np.linalg.norm(points, axis=1) == pytest.approx(truth, abs=1e-3)


def test_a_remeshed_planet_and_a_moved_ring_export_as_they_are(example, tmp_path):
    obj = example("ringed")
    obj.modifiers.new("Remesh", "REMESH").voxel_size = 0.3
    parts_of(obj)["ring"].location.z = 1.0
    parts_of(obj)["ring"].modifiers.new("Triangles", "TRIANGULATE")
    parts_of(obj)["clouds"].hide_render = True
    planet = export(obj, tmp_path / "p.glb")
    parts = reimport(tmp_path / "p.glb")
    assert parts.keys() == {"surface", "ring"}
    assert places(parts["ring"])[:, 2] == pytest.approx(1.0, abs=0.01)
    truth = under_faces(planet, parts["surface"]).color
    assert error(to_linear(texels(parts["surface"], "Base Color")[:, :3]), truth) < 0.015


def test_a_hidden_planet_still_exports(example, tmp_path):
    obj = example("flat")
    obj.hide_viewport = obj.hide_render = obj.hide_select = True
    export(obj, tmp_path / "p.stl")
    assert len(reimport(tmp_path / "p.stl")["p"].data.vertices) == len(obj.data.vertices)


def test_glb_is_y_up_blended_and_clamped_at_the_poles(example, tmp_path):
    export(example("ringed"), tmp_path / "p.glb")
    document = glb_document(tmp_path / "p.glb")
    surface = next(mesh for mesh in document["meshes"] if mesh["name"] == "p_surface")
    attributes = surface["primitives"][0]["attributes"]
    assert attributes.keys() == {"POSITION", "NORMAL", "TANGENT", "TEXCOORD_0"}
    assert np.argmin(document["accessors"][attributes["POSITION"]]["max"]) == 1
    modes = {each["name"]: each.get("alphaMode") for each in document["materials"]}
    assert modes == {"p_surface": None, "p_clouds": "BLEND", "p_ring": "BLEND"}
    assert {sampler["wrapT"] for sampler in document["samplers"]} == {33071}
    assert not any(each.get("doubleSided") for each in document["materials"])


def test_mtl_gives_each_map_its_factor(example, tmp_path):
    export(example("glowing"), tmp_path / "p.obj")
    assert {"Kd 1 1 1", "Ke 3 3 3"} <= set((tmp_path / "p.mtl").read_text().splitlines())


def test_an_objs_opacity_is_grey(example, tmp_path):
    export(example("ringed"), tmp_path / "p.obj")
    lines = [line.split() for line in (tmp_path / "p.mtl").read_text().splitlines()]
    names = [line[1] for line in lines if line[:1] == ["map_d"]]
    assert names == ["p_clouds_opacity.png", "p_ring_opacity.png"]
    for name, colors in zip(names, ("p_clouds_rgba.png", "p_ring.png"), strict=True):
        grey, alpha = read_image(tmp_path / name).T
        assert np.array_equal(grey, read_image(tmp_path / colors).T[3])
        assert np.array_equal(grey, alpha)


VALIDATE = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then(r => console.log(JSON.stringify(r.issues)));
"""


@pytest.mark.parametrize("kind", PLANETS)
def test_glb_passes_the_khronos_validator(example, tmp_path, kind):
    if not (shutil.which("node") and (TESTS / "node_modules/gltf-validator").is_dir()):
        pytest.skip("needs Node.js and `npm install --prefix tests --no-package-lock`")
    export(example(kind), tmp_path / "p.glb")
    command = ["node", "-e", VALIDATE, str(tmp_path / "p.glb")]
    issues = json.loads(subprocess.check_output(command, cwd=TESTS, timeout=120))
    assert issues["numErrors"] == issues["numWarnings"] == 0, issues["messages"][:5]


@pytest.mark.parametrize("suffix", MODEL_FORMATS)
def test_any_name_works_and_the_files_can_move(example, tmp_path, suffix):
    obj = example("flat")
    obj.name = "惑星 один"
    name = f"2 惑星 v1.5 #{'long' * 20}{suffix.upper()}"
    export(obj, tmp_path / "مجلد [new]" / name)
    folder = (tmp_path / "مجلد [new]").rename(tmp_path / "moved")
    assert suffix == ".obj" or [file.name for file in folder.iterdir()] == [name]
    (copy,) = reimport((folder / name).rename(folder / f"p{suffix}")).values()
    if suffix in TEXTURED_FORMATS:
        assert image_behind(shader_of(copy).inputs["Base Color"]).size[0] == WIDTH
    if suffix == ".usdz":
        assert all(n.isascii() for n in zipfile.ZipFile(folder / "p.usdz").namelist())


def test_objs_with_names_in_other_scripts_keep_their_own_textures(example, tmp_path):
    obj = example("flat")
    for name in ("星.obj", "月.obj"):
        export(obj, tmp_path / name)
    assert len(list(tmp_path.glob("*_albedo.png"))) == len(list(tmp_path.glob("*.mtl"))) == 2
