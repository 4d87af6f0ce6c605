"""Sampling a planet over a sheet, a band at a time, so that no whole map is ever in memory.

Workers sample a band's tiles, and then one of them joins and encodes those. Meanwhile the next
bands are being sampled, and the last is being written.
"""

from collections import deque
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer, layers_for, run_layer
from ...engine.parallel import parallel_map, thread_count
from ...engine.steps import Progress, Steps, span
from ...engine.workers import Task, results
from ...numerics.arrays import Array, Floats, Ints
from ...numerics.chunks import CHUNK, chunks
from ...numerics.samples import Samples
from ...planet import Planet
from ...rings import RingProfile
from .catalogue import fields_of
from .encoding import Encoding
from .sheets import Sheet
from .strips import MapStyle, Strip

BAND_ROWS = 176
"""Tiles are nearly square, which lets smooth octaves be interpolated both ways."""

STRIP_TEXELS = 131_072
RING_ROWS = 8
RING_LEVEL_ROWS, RING_BLURS, FINEST_RING_BLUR = 32, 12, 2.0**-16
"""The last is a deviation, as a share of the ring's width."""
LABEL = "Baking maps"

Strips = list[dict[str, Array]]


class Sink(NamedTuple):
    encoding: Encoding
    write: Callable[[Array], object]
    """Takes a map's next (rows, width, channels), from the top down. Called on any thread."""


def bake(
    planet: Planet, sheet: Sheet, sinks: Mapping[str, Sink], normals: str = "opengl"
) -> Steps[None]:
    """Pass each named map to its sink."""
    names = fields_of(sinks)
    layers, style = layers_for(planet.layers, names), MapStyle.of(planet, normals)
    encodings = {name: sink.encoding for name, sink in sinks.items()}
    columns = np.arange(-sheet.side_margin, sheet.width + sheet.side_margin)
    bands = deque(np.arange(b.start - 1, b.stop + 1) for b in chunks(sheet.height, BAND_ROWS))
    sampling: deque[tuple[Ints, list[Task[Fields]]]] = deque()
    joining: deque[Task[Strips]] = deque()

    def look_ahead() -> None:
        while bands and sum(len(tiles) for _, tiles in sampling) < 2 * thread_count():
            rows = bands.popleft()
            parts = (columns[part] for part in chunks(len(columns), CHUNK // len(rows)))
            sampling.append((rows, [Task(_sample, layers, names, sheet, rows, p) for p in parts]))

    def advance() -> Steps[None]:
        look_ahead()
        rows, tiles = sampling.popleft()
        look_ahead()
        sampled = yield from results(LABEL, tiles)
        joining.append(Task(_join, sampled, rows, sheet, style, encodings))
        while joining and (len(joining) > 1 or not sampling or joining[0].is_left_to_us):
            task = joining.popleft()
            for strip in (yield from span(results(LABEL, [task]), 1.0, 1.0))[0]:
                yield Progress(LABEL, 1.0)
                parallel_map(lambda item: sinks[item[0]].write(item[1]), list(strip.items()))
                task.poll()

    count = len(bands)
    for done in range(count):
        yield from span(advance(), done / count, (done + 0.99) / count)


def ring_strip(ring: RingProfile, width: int) -> Floats:
    """(rows, width, 4) colour and straight face-on opacity, with the inner edge on the left."""
    colors, depths = ring.strip(width)
    row = np.vstack([colors, -np.expm1(-depths)]).T.astype(np.float32)
    return np.tile(row, (RING_ROWS, 1, 1))


def ring_levels(ring: RingProfile, width: int) -> Floats:
    """The strip for a material, since Cycles has no mipmaps: it is sharp from the bottom to past
    the middle, where a mesh's UVs lie, and each row above that is twice as blurred as the last."""
    sharp = ring_strip(ring, width)[0].T
    stopped = np.vstack([sharp[:3] * (sharp[3] + 1e-4), sharp[3] + 1e-4])
    spectrum = np.fft.rfft(np.hstack([stopped, stopped[:, ::-1]]))
    blurs = FINEST_RING_BLUR * 2.0 ** np.arange(RING_BLURS, 0, -1)[:, None, None]
    kept = np.exp(-0.5 * np.minimum(np.square(np.pi * np.arange(width + 1) * blurs), 60.0))
    blurred = np.fft.irfft(spectrum * kept, 2 * width)[..., :width]
    blurred[:, :3] /= np.maximum(blurred[:, 3:], 1e-5)
    rows = np.concatenate([blurred, np.tile(sharp, (RING_LEVEL_ROWS - RING_BLURS, 1, 1))])
    return np.clip(rows, 0.0, 1.0).swapaxes(1, 2).astype(np.float32, order="C")


def _sample(
    layers: tuple[Layer, ...], names: tuple[str, ...], sheet: Sheet, rows: Ints, columns: Ints
) -> Steps[Fields]:
    """Those of the named fields that the layers give, each (channels, rows, columns)."""
    points = sheet.directions(rows, columns).astype(np.float32, copy=False)
    at = Samples(points.reshape(3, -1), sheet.spacing, (len(rows), len(columns)))
    fields: Fields = {}
    for done, layer in enumerate(layers):
        yield Progress(LABEL, done / len(layers))
        fields |= run_layer(layer, at, fields)
    return {
        name: fields[name].reshape(-1, len(rows), len(columns)).astype(np.float32, copy=False)
        for name in names
        if name in fields
    }


def _join(
    tiles: list[Fields], rows: Ints, sheet: Sheet, style: MapStyle, encodings: dict[str, Encoding]
) -> Steps[Strips]:
    """The band's maps, in strips from the top down. `rows` has a margin at each end."""
    strips = []
    for part in chunks(len(rows) - 2, max(1, STRIP_TEXELS // sheet.width)):
        yield Progress(LABEL, part.start / len(rows))
        padded = slice(part.start, part.stop + 2)
        fields = {name: np.concatenate([t[name][:, padded] for t in tiles], 2) for name in tiles[0]}
        strip = Strip(style, sheet, rows[1:-1][part], fields)
        strips.append(
            {
                name: encode(np.moveaxis(strip.channels(name), 0, -1), int(strip.rows[0]))
                for name, encode in encodings.items()
            }
        )
    return strips
