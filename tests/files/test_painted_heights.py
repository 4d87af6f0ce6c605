"""Pictures whose meaning has to be seen in them, and the warnings where it cannot be."""

import numpy as np
import pytest
from known_ground import Read, globe, save

METRES = globe(180)
LAND = METRES > 0
RISE = np.maximum(METRES, 0) / METRES.max()
GRAIN = np.random.default_rng(0).normal(size=LAND.shape)
PAINTED = np.where(LAND, 40 + 215 * RISE, 30)
BLUE, GREEN = (40, 80, 200), (70, 160, 70)


def picture(path, greys, quality=90):
    return save(path, np.clip(np.rint(greys), 0, 255).astype(np.uint8), quality)


def wrong(read, land=LAND):
    return np.mean((read.metres > 0) != land)


@pytest.mark.parametrize(
    ("name", "greys", "most_wrong"),
    [
        ("stray.png", np.where(~LAND & (GRAIN > 3.5), 29, PAINTED), 0),
        ("faint.png", np.where(LAND, 14 + 200 * RISE**2, 13), 0),
        ("light.png", np.where(LAND, 145 + 100 * RISE, 140), 0),
        ("grainy.png", PAINTED + 2 * GRAIN, 0.005),
        ("clear.png", np.dstack([np.where(LAND, 255 * RISE, 255), 255 * LAND]), 0),
        ("sepia.png", (PAINTED * LAND)[..., None] * (1, 0.8, 0.6), 0),
        ("grey.jpg", PAINTED, 0.02),
        ("black.jpg", PAINTED * LAND, 0.02),
    ],
)
def test_a_painted_sea_is_found(tmp_path, name, greys, most_wrong):
    read = Read(picture(tmp_path / name, greys, quality=60))
    assert wrong(read) <= most_wrong
    assert not read.map.is_mask
    assert not read.warnings


def test_a_sea_floor_is_not_taken_for_a_painted_sea(tmp_path):
    read = Read(picture(tmp_path / "a.png", 127.5 + METRES / 8000 * 127.5))
    assert read.metres == pytest.approx(METRES, abs=32)


def test_a_white_sea_or_a_frame_is_read_with_a_warning(tmp_path):
    white = Read(picture(tmp_path / "a.png", np.where(LAND, 20 + 200 * RISE, 255)))
    assert wrong(white) == 0
    assert "heightmap.content" in white.warnings
    framed = Read(picture(tmp_path / "b.png", np.pad(PAINTED, ((8, 8), (16, 16)))))
    assert wrong(framed, np.pad(LAND, ((8, 8), (16, 16)))) == 0
    assert "frame" in framed.warnings


@pytest.mark.parametrize(
    ("name", "greys"),
    [("a.png", 255 * LAND), ("b.png", 1 * LAND), ("c.jpg", 50 + 160 * LAND + 8 * GRAIN)],
)
def test_two_tones_are_a_mask(tmp_path, name, greys):
    path = picture(tmp_path / name, greys, quality=30)
    read = Read(path)
    assert read.map.is_mask
    assert "mask" in read.facts
    assert np.abs(read.map.levels / 65_535 - LAND).mean() < 0.005
    assert not Read(path, content="heights").map.is_mask


def test_a_mask_that_is_mostly_light_may_be_inverted(tmp_path):
    path = picture(tmp_path / "a.png", 255 * ~LAND)
    assert "inverted_mask" in Read(path).warnings
    assert wrong(Read(path, content="inverted_mask")) == 0


def test_colours_are_not_taken_for_heights_silently(tmp_path):
    stops, colours = (-5000, -1, 0, 3400), np.array([BLUE, (200, 230, 255), GREEN, (150, 100, 60)])
    atlas = picture(tmp_path / "a.jpg", np.dstack([np.interp(METRES, stops, c) for c in colours.T]))
    assert Read(atlas).map.is_mask
    assert wrong(Read(atlas)) < 0.02
    assert "heightmap.content" in Read(atlas).warnings
    assert not Read(atlas, content="mask").warnings
    assert not Read(atlas, content="heights").map.is_mask
    dry = picture(tmp_path / "b.png", np.dstack([255 * RISE, 255 - 255 * RISE, 0 * RISE]))
    assert "brightness" in Read(dry).warnings


@pytest.mark.parametrize(
    ("numbers", "unit", "advice"),
    [
        (METRES / 1000, "km", "heightmap.unit to km"),
        (METRES * 10, "dm", "heightmap.unit"),
        (np.maximum(METRES, 0).astype(np.uint16), "m", "heightmap.unit to m"),
    ],
)
def test_a_doubtful_unit_is_asked_for(tmp_path, numbers, unit, advice):
    path = save(tmp_path / "a.npy", numbers)
    assert advice in Read(path).warnings
    assert Read(path, unit=unit).metres[LAND] == pytest.approx(METRES[LAND], abs=1.2)
    assert not Read(path, unit=unit).warnings


@pytest.mark.parametrize(
    ("numbers", "settings"),
    [
        (METRES[:, :180], {"placement": "globe"}),
        (METRES - 3000, {"sea_level": -3000}),
        (np.maximum(METRES, 0) + 30, {"sea_level": 30}),
        (np.where(LAND, METRES, -9999), {"voids": "sea"}),
    ],
)
def test_a_warning_names_the_setting_that_ends_it(tmp_path, numbers, settings):
    path = save(tmp_path / "a.npy", numbers)
    assert f"heightmap.{next(iter(settings))}" in Read(path).warnings
    assert not Read(path, **settings).warnings
