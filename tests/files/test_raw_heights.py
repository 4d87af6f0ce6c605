"""Raw heights, with a PDS label and without."""

import numpy as np
import pytest
import rasterio
from known_ground import METRES, Read, globe, ground

from planet_addon.core import InputError

LABEL = """PDS_VERSION_ID = PDS3
RECORD_TYPE = FIXED_LENGTH
RECORD_BYTES = 360 /* one row */
^IMAGE = {pointer}
DESCRIPTION = "Made up, with
LINES = 7 in its prose"
OBJECT = IMAGE
  LINES = 90
  LINE_SAMPLES = 180
  SAMPLE_TYPE = {sample_type}
  SAMPLE_BITS = {bits}
  UNIT = METER
  SCALING_FACTOR = 0.5
  OFFSET = 1737400.
  MISSING_CONSTANT = -20000
END_OBJECT = IMAGE
OBJECT = IMAGE_MAP_PROJECTION
  MAP_PROJECTION_TYPE = "SIMPLE CYLINDRICAL"
  A_AXIS_RADIUS = 1737.4 <KM>
  MAP_RESOLUTION = 0.5 <PIX/DEG>
  MAXIMUM_LATITUDE = 90 <DEG>
  MINIMUM_LATITUDE = -90 <DEG>
  WESTERNMOST_LONGITUDE = 0 <DEG>
  EASTERNMOST_LONGITUDE = 360 <DEG>
END_OBJECT = IMAGE_MAP_PROJECTION
END
"""
HALF_METRES = np.rint(2 * globe(west=0))


def labelled(folder, dtype="<i2", sample_type="LSB_INTEGER", encoding="ascii", values=HALF_METRES):
    values.astype(dtype).tofile(folder / "moon.img")
    text = LABEL.format(pointer='"MOON.IMG"', sample_type=sample_type, bits=8 * int(dtype[2]))
    (folder / "MOON.LBL").write_text(text, encoding, newline="\r\n")
    return folder / "moon.img", folder / "MOON.LBL"


@pytest.mark.parametrize(
    ("dtype", "sample_type"), [("<i2", "LSB_INTEGER"), (">i2", "MSB_INTEGER"), ("<f4", "PC_REAL")]
)
@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_a_label_gives_what_gdal_reads_by_it(tmp_path, dtype, sample_type):
    image, label = labelled(tmp_path, dtype, sample_type)
    with rasterio.open(label) as file:
        expected = file.read(1) * file.scales[0]
    for read in (Read(image), Read(label)):
        assert read.metres == pytest.approx(expected, abs=0.2)
        assert read.error() < 30
        assert not read.warnings


@pytest.mark.parametrize("pointer", ["5", "1441 <BYTES>"])
def test_a_label_may_begin_the_file(tmp_path, pointer):
    text = LABEL.format(pointer=pointer, sample_type="MSB_INTEGER", bits=16)
    (tmp_path / "a.img").write_bytes(
        text.encode().ljust(1440) + HALF_METRES.astype(">i2").tobytes()
    )
    assert Read(tmp_path / "a.img").error() < 30


def test_a_label_may_be_resaved_and_may_mark_missing_heights(tmp_path):
    holed = HALF_METRES.copy()
    holed[40, 50] = -20_000
    image, label = labelled(tmp_path, encoding="utf-16", values=holed)
    assert Read(image).metres == pytest.approx(HALF_METRES / 2, abs=300)
    label.write_text(label.read_text("utf-16").replace("FACTOR = 0.5", "FACTOR = 1"))
    assert Read(image).metres.max() == pytest.approx(HALF_METRES.max(), abs=1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("LINES = 90", "LINES = 91", "cut short"),
        ("LINES = 90", "LINES = 9000000", "at most"),
        ("LINES = 90", "", "LINES must be a number"),
        ("LSB_INTEGER", "VAX_REAL", "SAMPLE_TYPE"),
    ],
)
def test_a_wrong_label_is_refused_by_cause(tmp_path, old, new, cause):
    image, label = labelled(tmp_path)
    label.write_text(label.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        Read(image)


@pytest.mark.parametrize("dtype", ["<i2", ">i2", "<u2", ">u2", "<f4", ">f4", "u1"])
@pytest.mark.parametrize("shape", [(90, 180), (65, 65), (84, 50)])
def test_type_and_shape_are_worked_out(tmp_path, dtype, shape):
    heights = METRES[: shape[0], : shape[1]]
    if "u" in dtype:
        heights = (heights - heights.min()) / np.ptp(heights) * np.iinfo(dtype).max
    heights.astype(dtype).tofile(tmp_path / "a.raw")
    metres = Read(tmp_path / "a.raw").metres
    assert metres.shape == shape
    assert np.corrcoef(metres.ravel(), heights.ravel())[0, 1] > 0.999


@pytest.mark.parametrize(("name", "per_metre"), [("mars.img", 1), ("LDEM_4.IMG", 2)])
def test_an_archives_grid_without_its_label_is_read_with_a_warning(tmp_path, name, per_metre):
    (globe(west=0) * per_metre).astype(">i2").tofile(tmp_path / name)
    assert Read(tmp_path / name).error() < 30
    assert "no label" in Read(tmp_path / name).warnings
    assert not Read(tmp_path / name, unit="m").warnings


def test_an_srtm_tile_lies_where_its_name_says(tmp_path):
    steps = np.linspace(0, 1, 61)
    ground(-33 - steps[:, None], -71 + steps).astype(">i2").tofile(tmp_path / "S34W071.hgt")
    assert Read(tmp_path / "S34W071.hgt").error((-34, -33), (-71, -70)) < 2


def test_what_cannot_be_worked_out_is_asked_for(tmp_path):
    noise = np.random.default_rng(0).integers(0, 65_536, (30, 70)).astype(">u2")
    noise.tofile(path := tmp_path / "a.r16")
    with pytest.raises(InputError, match=r"heightmap\.sample_type"):
        Read(path)
    with pytest.raises(InputError, match=r"heightmap\.columns"):
        Read(path, sample_type="uint16_be")
    with pytest.raises(InputError, match="rows of 71"):
        Read(path, sample_type="uint16_be", columns=71)
    assert np.array_equal(Read(path, sample_type="uint16_be", columns=70).map.levels, noise)
