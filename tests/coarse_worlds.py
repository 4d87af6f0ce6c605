"""A fixture for tests that build dozens of worlds."""

import pytest

from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.rocky import world
from planet_addon.core.rocky.cities import settlements
from planet_addon.core.rocky.tectonics import crust

COARSE = (
    (crust, "USUAL_CELLS", 6144),
    (world, "CLIMATE_ROWS", 36),
    (settlements, "SITES", 9000),
    (settlements, "MAP_ROWS", 320),
)


@pytest.fixture(scope="module")
def coarse_worlds():
    """Shrinks the grids that no parameter sets, which are most of a small world's cost.

    It holds from its first use to the end of the module, so tests of full worlds go before it.
    """
    forget_stages()
    with pytest.MonkeyPatch.context() as patch:
        for module, name, value in COARSE:
            patch.setattr(module, name, value)
        yield
    forget_stages()


def build_world(recipe, pictures):
    return (yield from world.drain_world(recipe, (yield from world.erode_world(recipe, pictures))))
