"""Ground whose height is known everywhere, for height map files to be written from."""

import numpy as np
import OpenImageIO

from planet_addon.core import Recipe
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.rocky.guides.mapped_heights import laid_on, map_heights
from planet_addon.core.rocky.guides.placement import extent_of
from planet_addon.files.pictures import HEIGHTMAP


def ground(latitude, longitude):
    """Metres, at degrees. About a third is land."""
    x, y, z = direction(np.radians(latitude), np.radians(longitude))
    return 2600 * np.sin(3 * x + 1) * np.cos(4 * y) + 1700 * np.sin(5 * z + 2 * x) - 900


def globe(rows=90, west=-180.0):
    steps = (np.arange(2 * rows) + 0.5) * 180 / rows
    return ground(90 - steps[:rows, None], west + steps)


METRES = globe()
LAND = METRES > 0


def save(path, pixels, quality=90):
    if path.suffix == ".npy":
        np.save(path, pixels)
        return path
    image = OpenImageIO.ImageBuf(np.ascontiguousarray(np.atleast_3d(pixels)))
    image.specmod().attribute("oiio:UnassociatedAlpha", 1)
    if path.suffix == ".jpg":
        image.specmod().attribute("Compression", f"jpeg:{quality}")
    assert image.write(str(path))
    return path


class Read:
    """A file as a recipe with these `heightmap` settings reads it."""

    def __init__(self, path, **settings):
        values = {"terrain.source": "heightmap", "world.heightmap": str(path)}
        self.recipe = Recipe().with_values(values | {"heightmap": settings})
        self.map = HEIGHTMAP.load(self.recipe)
        self.metres = self.map.metres()
        self.facts, self.warnings = map(" ".join, HEIGHTMAP.describe(self.map, self.recipe))

    def at(self, latitude, longitude):
        """Metres at these places on the planet, before any simulation."""
        extent = extent_of(self.map, self.recipe)
        mapped = finish(map_heights(self.map, 0.0, 0.0, False, 0.0, extent.wraps))
        mapped = finish(laid_on(mapped, extent))
        points = direction(np.radians(latitude), np.radians(longitude)).reshape(3, -1)
        return mapped(Samples(points, mapped.texel), {})["height"]

    def error(self, latitudes=(-70, 70), longitudes=(-179, 179)):
        """The greatest departure from `ground` between these bounds, in metres."""
        places = np.linspace(*latitudes, 15)[:, None], np.linspace(*longitudes, 15)
        return np.abs(self.at(*places) - ground(*places).ravel()).max()
