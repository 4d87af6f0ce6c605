"""Guides as people draw and save them."""

import numpy as np
import pytest
from directing import dab, is_drawn_land, texel_places

from planet_addon.core import InputError, Recipe
from planet_addon.files.images.library import openimageio
from planet_addon.files.pictures import load_pictures, picture_warnings
from planet_addon.files.recipes import read_recipe, write_recipe

LAND = is_drawn_land(texel_places(90))


def saved(path, pixels, quality=20):
    oiio, pixels = openimageio(), np.atleast_3d(pixels).astype(np.uint8)
    spec = oiio.ImageSpec(*pixels.shape[1::-1], pixels.shape[2], "uint8")
    spec.attribute("Compression", f"jpeg:{quality}") if path.suffix == ".jpg" else None
    spec.attribute("oiio:UnassociatedAlpha", 1)
    output = oiio.ImageOutput.create(str(path))
    assert output.open(str(path), spec)
    output.write_image(pixels)
    output.close()
    return path


def sketch_of(path, **more):
    recipe = Recipe.preset("terra").with_values({"guides": {"land": str(path), **more}})
    pictures = load_pictures(recipe)
    return pictures["guides.land"], picture_warnings(recipe, pictures)


@pytest.mark.parametrize(
    ("name", "sea", "land", "dark_land"),
    [
        ("plain.png", 0, 255, False),
        ("rough.jpg", 0, 255, False),
        ("dim.jpg", 15, 100, False),
        ("pencil.jpg", 235, 150, True),
        ("atlas.png", (20, 40, 160), (120, 200, 90), False),
    ],
)
def test_two_tones_are_told_apart(tmp_path, name, sea, land, dark_land):
    grain = np.random.default_rng(0).normal(0, 6, (*LAND.shape, 1))
    pixels = (np.where(LAND[..., None], land, sea) + grain).clip(0, 255)
    guide, warnings = sketch_of(saved(tmp_path / name, pixels), dark_land=dark_land)
    assert np.mean((guide.texels[0] > 127) == LAND) > 0.985
    assert guide.is_whole
    assert not warnings


@pytest.mark.parametrize("shape", [(100, 100), (300, 20), (20, 300), (1, 1), (3, 5000)])
def test_a_picture_of_another_shape_keeps_it_and_says_so(tmp_path, shape):
    guide, (warning,) = sketch_of(saved(tmp_path / "a.png", np.full(shape, 255)))
    rows, columns = (np.count_nonzero((guide.texels[0] > 127).any(axis)) for axis in (1, 0))
    assert rows == pytest.approx(columns * shape[0] / shape[1], abs=1)
    assert f"a.png: it is {shape[1]} x {shape[0]}, not 2:1" in warning


def test_a_missing_or_broken_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.png does not exist"):
        sketch_of(tmp_path / "gone.png")
    (tmp_path / "text.png").write_text("a map")
    with pytest.raises(InputError, match=r"text\.png is corrupt"):
        sketch_of(tmp_path / "text.png")


@pytest.mark.parametrize("dark_land", [False, True])
def test_a_guide_with_no_file_is_saved_beside_its_recipe(tmp_path, dark_land):
    strokes = {"guides.land": dab(0, 180, 2000, 0.8), "guides.rain": dab(90, 0, 900, 0.3)}
    values = dict.fromkeys(strokes, "painted/nowhere.png") | {"guides.dark_land": dark_land}
    (tmp_path / "here").mkdir()
    write_recipe(Recipe.preset("terra").with_values(values), tmp_path / "here" / "a.toml", strokes)
    moved = (tmp_path / "here").rename(tmp_path / "moved")
    for key, guide in load_pictures(read_recipe(moved / "a.toml")).items():
        assert np.array_equal(guide.weighted(128), strokes.pop(key).weighted(128))
    assert not strokes
