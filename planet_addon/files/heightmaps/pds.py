"""Raw heights that a PDS3 label describes, from the start of their file or from one beside it."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.errors import InputError, brief
from ...core.rocky.guides.extent import Extent
from ..images.reading import MOST_PIXELS
from ..text import read_text
from .raster import Raster, require_file

LONGEST_LABEL = 1_000_000
STATEMENT = re.compile(
    r"""/\*[^\n]*|^[ \t]*(?:(END)[ \t]*$|([\^\w:]+)[ \t]*=\s*("[^"]*"|\([^()]*\)|[^\n]*))""",
    re.MULTILINE | re.IGNORECASE,
)
SCOPES = ("", "FILE", "UNCOMPRESSED_FILE", "IMAGE", "IMAGE_MAP_PROJECTION")
"""The objects whose keywords matter. Others, such as a histogram, use the same names."""
LITTLE_ENDIAN = ("LSB", "PC", "VAX")
NO_DATA = ("MISSING_CONSTANT", "MISSING", "NULL", "CORE_NULL", "INVALID_CONSTANT")
CYLINDRICAL = ("SIMPLE CYLINDRICAL", "EQUIRECTANGULAR")


@dataclass(frozen=True)
class Label:
    path: Path
    keywords: tuple[tuple[str, str], ...]

    def text(self, key: str) -> str:
        """Without quotes. Empty if it is missing, or says that it does not apply."""
        value = dict(self.keywords).get(key, "").strip("\"' \t")
        return "" if value.upper() in ("N/A", "UNK", "NULL", "NONE") else value

    def number(self, key: str, default: float | None = None) -> float:
        text = self.text(key).partition("<")[0].strip("\"' ")
        if not text and default is not None:
            return default
        try:
            if math.isfinite(float(text)):
                return float(text)
        except ValueError:
            pass
        raise InputError(f"{self.path}: {key} must be a number, not {brief(text)}")

    def count(self, key: str, default: int | None = None, least: int = 1) -> int:
        number = self.number(key, default)
        if number < least or number % 1:
            raise InputError(f"{self.path}: {key} must be a whole number from {least}")
        return int(number)

    @property
    def data(self) -> Path:
        """The file that holds the heights."""
        if self.path.suffix.lower() != ".lbl":
            return self.path
        named = re.search(r"[^\"'(,\s][^\"',]*\.\w+", self.text("^IMAGE"))
        names = [Path(named[0]).name] if named else []
        found = _beside(self.path, *names, f"{self.path.stem}.img")
        return found or self.path.with_name(names[0] if names else f"{self.path.stem}.img")


def find_label(path: Path) -> Label | None:
    require_file(path)
    if path.suffix.lower() == ".lbl":
        return _detached(path)
    with path.open("rb") as file:
        start = file.read(LONGEST_LABEL)
    if re.search(rb"PDS_VERSION_ID|ODL_VERSION_ID", start[:200]):
        return _parse(path, start.decode("latin-1").replace("\r", "\n"))
    beside = _beside(path, f"{path.stem}.lbl", f"{path.name}.lbl")
    if beside is None:
        return None
    label = _detached(beside)
    # The pair may have been renamed, so the file that was chosen counts for more than the pointer.
    start_at = re.search(r",[^)]*", label.text("^IMAGE"))
    pointer = f'("{path.name}"{start_at[0] if start_at else ""})'
    return Label(beside, (*label.keywords, ("^IMAGE", pointer)))


def _beside(path: Path, *names: str) -> Path | None:
    """Archives spell names in capitals, and downloads often do not."""
    files = {each.name.lower(): each for each in path.parent.iterdir()}
    exact = (path.with_name(name) for name in names[:1] if path.with_name(name).is_file())
    return next(exact, next((files[n.lower()] for n in names if n.lower() in files), None))


def _detached(path: Path) -> Label:
    try:
        return _parse(path, read_text(path, LONGEST_LABEL))
    except InputError:  # only its prose can be in a code page, and that is not read
        if path.stat().st_size > LONGEST_LABEL:
            raise
        return _parse(path, path.read_text(encoding="latin-1"))


def _parse(path: Path, text: str) -> Label:
    keywords, scopes = [], [""]
    for match in STATEMENT.finditer(text.replace("\xa0", " ")):
        if match[1]:
            break
        key, value = (match[2] or "").upper(), (match[3] or "").partition("/*")[0].strip()
        if key == "OBJECT":
            scopes.append(value.strip('"').upper())
        elif key == "END_OBJECT":
            scopes = scopes[:-1] or [""]
        elif key and scopes[-1] in SCOPES:
            keywords.append((key, value))
    return Label(path, tuple(keywords))


def read_labelled(label: Label) -> Raster:
    rows, columns, dtype = label.count("LINES"), label.count("LINE_SAMPLES"), _dtype(label)
    if rows * columns > MOST_PIXELS:
        raise InputError(f"{label.data} is {columns} x {rows}; at most {MOST_PIXELS:,} are read")
    if label.count("BANDS", 1) > 1:
        raise InputError(f"{label.path} describes several bands, and a height map has one")
    before, after = (label.count(f"LINE_{end}_BYTES", 0, 0) for end in ("PREFIX", "SUFFIX"))
    start, line = _start(label), before + columns * dtype.itemsize + after
    size, needed = require_file(label.data), start + rows * line
    if size < needed:
        raise InputError(
            f"{label.data} is cut short: it has {size:,} bytes, and its label needs {needed:,}"
        )
    lines = np.fromfile(label.data, np.uint8, rows * line, offset=start).reshape(rows, line)
    pixels = np.ascontiguousarray(lines[:, before : line - after]).view(dtype)
    raster = Raster(label.data, pixels[..., None], "PDS image", is_survey=True)
    raster.scale, raster.offset = label.number("SCALING_FACTOR", 1.0), label.number("OFFSET", 0.0)
    raster.unit = label.text("UNIT")
    raster.no_data = tuple(_constant(label, key, dtype) for key in NO_DATA if label.text(key))
    if size > needed + max(line, label.count("RECORD_BYTES", 1)):
        raster.warnings.append(f"it is longer than {label.path.name} says; check that they match")
    _place(raster, label)
    return raster


def _dtype(label: Label) -> np.dtype[np.generic]:
    name, bits = label.text("SAMPLE_TYPE").upper(), label.count("SAMPLE_BITS")
    kind = "f" if re.search("REAL|FLOAT", name) else "u" if "UNSIGNED" in name else "i"
    is_known = "INTEGER" in name or (kind == "f" and not name.startswith(("VAX", "IBM")))
    if not is_known or bits not in ((32, 64) if kind == "f" else (8, 16, 32, 64)):
        raise InputError(f"{label.path}: a SAMPLE_TYPE of {brief(name)} in {bits} bits is not read")
    return np.dtype(f"{'<' if name.startswith(LITTLE_ENDIAN) else '>'}{kind}{bits // 8}")


def _start(label: Label) -> int:
    """The pointer counts records or bytes, from 1."""
    found = re.search(r"(?:^|,)\s*(\d+)\s*(<BYTES>)?\s*\)?$", label.text("^IMAGE"), re.IGNORECASE)
    if not found:
        is_attached = label.data == label.path
        return label.count("LABEL_RECORDS") * label.count("RECORD_BYTES") if is_attached else 0
    place = max(int(found[1]) - 1, 0)
    return place if found[2] or not place else place * label.count("RECORD_BYTES")


def _constant(label: Label, key: str, dtype: np.dtype[np.generic]) -> float:
    """A number, or a sample's bits as in 16#FF7FFFFB#."""
    bits = re.fullmatch(rf"16#([0-9A-Fa-f]{{1,{2 * dtype.itemsize}}})#", label.text(key))
    if not bits:
        return label.number(key)
    return float(
        np.frombuffer(int(bits[1], 16).to_bytes(dtype.itemsize), dtype.newbyteorder(">"))[0]
    )


def _place(raster: Raster, label: Label) -> None:
    projection = label.text("MAP_PROJECTION_TYPE").upper().replace("_", " ")
    rows, columns = raster.pixels.shape[:2]
    if projection and " ".join(projection.split()) not in CYLINDRICAL:
        degrees = 1 / (abs(label.number("MAP_RESOLUTION", 0.0)) or columns / 30)
        raster.extent = Extent(0.0, 0.0, columns * degrees, rows * degrees, is_plane=True)
        raster.is_located = False
    elif label.text("WESTERNMOST_LONGITUDE"):
        west, east = (label.number(f"{side}ERNMOST_LONGITUDE") for side in ("WEST", "EAST"))
        north, south = (label.number(f"{end}IMUM_LATITUDE") for end in ("MAX", "MIN"))
        if label.text("POSITIVE_LONGITUDE_DIRECTION").upper() == "WEST":
            west, east = -west, -east
        east = west + ((east - west) % 360 or 360)
        # Some labels give the middles of the outer samples, and not their edges.
        resolution = label.number("MAP_RESOLUTION", 0.0)
        is_inner = resolution > 0 and abs((north - south) * resolution - (rows - 1)) < 0.25
        down = 0.5 / resolution if is_inner else 0.0
        across = (east - west) / max(columns - 1, 1) / 2 if is_inner else 0.0
        raster.lay_between(west - across, east + across, north + down, south - down)
