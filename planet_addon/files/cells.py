"""A simulated world's cells as JSON, for games. The format is in docs/worlds.md."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numerics.arrays import Array, Mask
from ..core.numerics.chunks import chunks
from ..core.planet import Planet
from ..core.rocky.cover.biomes import BIOME_NAMES
from ..core.rocky.hydrology.drainage import BODIES
from ..core.rocky.world import SimulatedWorld
from .atomic import replacing

FORMAT_VERSION = 1
DIRECTION_DIGITS = 7


def write_cells(planet: Planet, path: Path) -> None:
    """Write every cell, in the order of the faces of the cells' mesh."""
    world = planet.world
    if world is None:
        raise InputError('only a simulated rocky planet has cells; set mesh.base to "cells"')
    head = {
        "version": FORMAT_VERSION,
        "seed": planet.recipe.seed,
        "radius_km": planet.recipe.body.radius_km,
        "corners": world.cells.corners().T.round(DIRECTION_DIGITS).tolist(),
    }
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        # A cell a line, so that a million of them are never all in memory as text.
        file.write(_compact(head).removesuffix("}") + ',"cells":[')
        for index, record in enumerate(_records(planet, world)):
            file.write(("," if index else "") + "\n" + _compact(record))
        file.write("\n]}\n")


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _null_unless(known: Mask, values: Array) -> Array:
    return np.where(known, values, np.array(None))


def _records(planet: Planet, world: SimulatedWorld) -> Iterator[dict[str, Any]]:
    cells, drainage = world.cells, world.drainage
    for part in chunks(cells.count):
        own = np.arange(part.start, part.stop)
        seen = planet.sample(cells.sites[:, part].T, cells.spacing)
        sides = (cells.rings[:, part] >= 0).sum(axis=0).tolist()
        receivers, wet = drainage.receivers[part], drainage.bodies[part] > 0
        columns = {
            "site": cells.sites[:, part].T.round(DIRECTION_DIGITS),
            "neighbours": cells.neighbours[:, part].T,
            "corners": cells.rings[:, part].T,
            "height": seen.height.astype(np.float64).round(1),
            "water": np.array(BODIES)[drainage.bodies[part]],
            "body": _null_unless(wet, drainage.names[part]),
            "water_level": _null_unless(wet, drainage.levels[part].round(1)),
            "drains_to": _null_unless(receivers != own, receivers),
            "river_flow": drainage.flow[part].round(1),
            "biome": np.array(BIOME_NAMES)[seen.data["biome"]],
            "plate": world.elevation.plates[part],
        }
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        for count, row in zip(sides, rows, strict=True):
            record = dict(zip(columns, row, strict=True))
            del record["neighbours"][count:], record["corners"][count:]
            yield record
