"""Sampling a planet over a sheet, a band at a time, so that no whole map is ever in memory."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer, evaluate, layers_for
from ...engine.parallel import parallel_map, thread_count
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Array, Floats, Ints
from ...numerics.chunks import CHUNK, chunks
from ...numerics.color import column
from ...numerics.curves import ramp
from ...numerics.samples import Samples
from ...planet import Planet
from ...rings import RingProfile
from .catalogue import MAPS
from .sheets import Sheet

BAND_ROWS = 176
"""Tiles are nearly square, which lets smooth octaves be interpolated both ways."""

STRIP_TEXELS = 131_072
SAMPLING_SHARE = 0.75
RING_ROWS = 8
SMALLEST_RADIUS = 0.05

Sink = Callable[[Array], object]
"""Takes a map's next (rows, width, channels), from the top down. Called on any thread."""


def bake(
    planet: Planet, sheet: Sheet, sinks: Mapping[str, Sink], normals: str = "opengl"
) -> Steps[None]:
    """Pass each named map to its sink."""
    names = {field for name in sinks for field in MAPS[name].fields}
    layers = layers_for(planet.layers, names)
    for band in chunks(sheet.height, BAND_ROWS):
        start, end = band.start / sheet.height, band.stop / sheet.height
        sampled = start + SAMPLING_SHARE * (end - start)
        rows = np.arange(band.start - 1, band.stop + 1)
        fields = yield from span(_sample(layers, names, sheet, rows), start, sampled)
        count = len(rows) - 2
        for part in chunks(count, max(1, STRIP_TEXELS // sheet.width)):
            yield Progress("Writing maps", sampled + (end - sampled) * part.start / count)
            padded = slice(part.start, part.stop + 2)
            cut = {name: values[:, padded] for name, values in fields.items()}
            strip = _Strip(planet, sheet, rows[1:-1][part], cut, normals)
            parallel_map(strip.deliver, list(sinks.items()))
        del fields, cut, strip  # so that two bands are never held at once


def ring_strip(ring: RingProfile, width: int) -> Floats:
    """(rows, width, 4) colour and straight face-on opacity, with the inner edge on the left."""
    colors, depths = ring.strip(width)
    row = np.vstack([colors, -np.expm1(-depths)]).T.astype(np.float32)
    return np.tile(row, (RING_ROWS, 1, 1))


def _sample(layers: tuple[Layer, ...], names: set[str], sheet: Sheet, rows: Ints) -> Steps[Fields]:
    """The named fields, each (channels, rows, columns), with the sheet's side margins."""
    columns = np.arange(-sheet.side_margin, sheet.width + sheet.side_margin)
    band: Fields = {}

    def sample_tile(part: slice) -> None:
        points = sheet.directions(rows, columns[part]).astype(np.float32, copy=False)
        grid = len(rows), points.shape[2]
        fields = evaluate(layers, Samples(points.reshape(3, -1), sheet.spacing, grid))
        for name in names & fields.keys():
            tile = fields[name].reshape(-1, *grid)
            if name not in band:  # setdefault, since another thread may get there first
                band.setdefault(name, np.empty((*tile.shape[:2], len(columns)), np.float32))
            band[name][:, :, part] = tile

    # One tile a thread between pauses, since the richest planets take a tenth of a second on each.
    tiles = chunks(len(columns), CHUNK // len(rows))
    for batch in chunks(len(tiles), thread_count()):
        yield Progress("Sampling maps", batch.start / len(tiles))
        parallel_map(sample_tile, tiles[batch])
    return band


@dataclass(frozen=True, eq=False)
class _Strip:
    """A few rows of fields, with the margins that slopes need."""

    planet: Planet
    sheet: Sheet
    rows: Ints
    padded: Fields
    normals: str

    def deliver(self, order: tuple[str, Sink]) -> None:
        name, sink = order
        sink(np.moveaxis(self._channels(name), 0, -1))

    def _channels(self, name: str) -> Floats:
        if name == "normal":
            return self._normals()
        parts = [self._field(field) for field in MAPS[name].fields]
        if name == "orm":  # nothing on a globe's scale is occluded
            return np.concatenate([np.ones_like(parts[0]), *parts])
        return np.concatenate(parts[::-1]) if name == "clouds_rgba" else parts[0]

    def _field(self, name: str) -> Floats:
        size = len(self.rows), self.sheet.width
        if name == "cloud" and name not in self.padded:
            return np.zeros((1, *size), np.float32)
        if name == "cloud_color" and name not in self.padded:
            return np.broadcast_to(column(self.planet.cloud_color)[:, None], (3, *size))
        margin = self.sheet.side_margin
        return self.padded[name][:, 1:-1, margin : margin + self.sheet.width]

    def _normals(self) -> Floats:
        """Unit vectors (east, north, up), stored as (n + 1) / 2."""
        terrain = self.planet.recipe.terrain
        lift = self.padded["level"][0] * (terrain.amplitude / terrain.peak_height)
        # A surface's tilt is the gradient of its radius over that radius: of its logarithm.
        log_radius = np.log1p(np.maximum(lift, SMALLEST_RADIUS - 1))
        east, north = self.sheet.slopes(log_radius, self.rows)
        dry = ramp(0.5, 0.0, self._field("water")[0])
        east *= -dry
        north *= dry if self.normals == "directx" else -dry
        half_up = 0.5 / np.sqrt(1.0 + east * east + north * north)
        return np.stack([east * half_up, north * half_up, half_up]) + 0.5
