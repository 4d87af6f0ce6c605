import json

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.core import Recipe, build
from planet_addon.core.errors import InputError
from planet_addon.core.rocky.cover.biomes import BIOME_NAMES
from planet_addon.files.cells import write_cells


@pytest.mark.usefixtures("coarse_worlds")
def test_the_file_describes_a_consistent_board(tmp_path):
    planet = build(Recipe.preset("tiles"))
    write_cells(planet, tmp_path / "cells.json")
    data = json.loads((tmp_path / "cells.json").read_text())
    cells, mesh = data["cells"], planet.world.cells.mesh()
    assert len(cells) == planet.recipe.world.cells
    assert np.abs(np.array(data["corners"]).T - mesh.points).max() < 1e-6
    assert [corner for cell in cells for corner in cell["corners"]] == mesh.corners.tolist()
    assert {cell["water"] for cell in cells} == {"land", "ocean", "lake"}
    assert max(cell["river_flow"] for cell in cells) > 1000
    for index, cell in enumerate(cells):
        assert all(index in cells[other]["neighbours"] for other in cell["neighbours"])
        assert cell["drains_to"] in [None, *cell["neighbours"]]
        assert cell["biome"] in BIOME_NAMES
        if cell["water"] == "land":
            assert cell["height"] >= 0
            assert cell["body"] is None
        else:
            assert cell["height"] <= cell["water_level"] == cells[cell["body"]]["water_level"]


def test_a_planet_without_cells_is_refused(tmp_path):
    with pytest.raises(InputError, match="has cells"):
        write_cells(build(Recipe()), tmp_path / "cells.json")
    assert not list(tmp_path.iterdir())
