"""Heights from moving plates, before erosion. Distances are radians and heights metres.

Continental crust floats near sea level and ocean floor sinks as it ages (Parsons and Sclater
1977). Parting plates open seas, ridges and rifts. Closing plates raise a range over a trench, an
island arc, or where two continents meet a plateau. An earlier set of plates leaves worn ranges.
"""

import functools
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..curves import mix, smoothstep
from ..noise import Fractal, Warp
from ..noise.lattice import draw, scramble, split
from ..randomness import Stream
from ..recipe.world import Plates, World
from ..samples import Samples
from ..sphere import dot, normalize, transform
from ..steps import Progress, Steps, stage
from .cells import Cells, make_cells
from .plates import Margin, PlateLayout, lay_plates, spread_out

RIDGE_DEPTH, OLD_FLOOR_DEPTH, TRENCH_DEPTH = 1900.0, 5300.0, 3800.0
CRUST_PROFILE = (
    (-0.2, -0.05, 0.0, 0.06, 0.25, 0.6, 1.5),
    (-170.0, -70.0, 0.0, 70.0, 190.0, 320.0, 480.0),
)
"""Height of continental crust against its thickness, which is 0 at the coast."""
USUAL_UPLIFT = 420.0
"""Metres that young ranges and plateaus add to the mean height of the land."""
HOTSPOTS = 24
LEVELLING_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Crust:
    cells: Cells
    heights: Floats
    ruggedness: Floats
    plates: Ints


@stage
def move_plates(seed: int, plates: Plates, cover: float) -> Steps[Crust]:
    """Always on the default cells, so that the number of cells never moves a continent."""
    cells = yield from make_cells(seed, World.cells, World.jitter)
    stream = Stream.of(seed, "plates")
    scene = _Scene(cells, stream, plates)
    layout = yield from lay_plates(cells, stream.child("present"), plates.count)
    closing = yield from layout.margin(1, 0.4)
    parting = yield from layout.margin(-1, 0.8)
    past = yield from lay_plates(cells, stream.child("past"), 16)
    sutures = yield from past.margin(1, 0.15)

    yield Progress("Continents", 0.5)
    thickness = scene.landmasses()
    thickness -= cells.level_below(thickness, cover)
    yield Progress("Continents", 0.6)
    buoyancy = np.bincount(layout.ids, thickness, plates.count) / np.maximum(
        np.bincount(layout.ids, minlength=plates.count), 1
    )
    overrides = (buoyancy[layout.ids] > buoyancy[layout.facing])[closing.foot]
    inland = cells.smooth(np.where(overrides, closing.distance, -closing.distance))
    collision = cells.smooth(smoothstep(0.1, 0.45, thickness)[closing.foot], 8)
    thickness = scene.reshape_coasts(thickness, closing, parting, overrides, collision)

    yield Progress("Mountains", 0.7)
    ranges, plateau = scene.ranges(closing, inland, collision)
    yield Progress("Mountains", 0.8)
    uplands, worn = scene.uplands(sutures)
    # Worlds with many collisions spread their strength thinner.
    built = float(np.mean((ranges + plateau) * smoothstep(0.0, 0.1, thickness)))
    usual = USUAL_UPLIFT * plates.mountains * (1.0 - cover)
    evening = min(((usual + 1.0) / (built + 1.0)) ** 0.6, 1.15)
    ranges, plateau = ranges * evening**0.5, plateau * evening**1.5
    rifts = scene.rifts(parting)
    yield Progress("Sea floor", 0.9)
    floor = scene.sea_floor(parting)
    trenches = TRENCH_DEPTH * closing.speed * (1 - collision) * _bell(inland + 0.008, 0.012)
    volcanoes = np.maximum(scene.arcs(closing, inland), scene.hotspots(layout))
    swells = scene.noise("swells", 7.0, 5, 0.68)
    hills = np.maximum(scene.noise("hills", 11.0, 3, 0.65) + uplands / 1500 - 0.32, 0.0)
    worn += 850.0 * plates.highlands * hills
    # Shelves are broad where the coast is quiet, and narrow above a trench.
    shelf = mix(0.02, 0.2, smoothstep(-0.15, 0.35, scene.noise("shelves", 3.2, 3)))
    shelf *= 1.0 - 0.7 * _bell(closing.distance, 0.06)

    yield Progress("Sea level", 0.95)
    shift = -cells.level_below(thickness, cover)
    for _ in range(LEVELLING_ROUNDS):
        crust = thickness + shift
        afloat = smoothstep(-shelf - 0.11, -shelf, crust)
        interior = smoothstep(0.0, 0.22, crust)
        land = np.interp(crust, *CRUST_PROFILE) + swells * mix(130.0, 170.0, interior)
        land += (uplands + rifts) * interior + worn * smoothstep(-0.06, 0.14, crust)
        land += (ranges + plateau * interior) * smoothstep(-0.1, 0.06, crust)
        rise = smoothstep(-0.5, -0.08, crust) ** 2
        heights = mix(mix(floor, -3000.0, rise), land, afloat**1.5)
        heights -= trenches * (1 - afloat)
        heights += volcanoes * np.maximum(1200.0 - heights, 0.0) * (1 - interior)
        dry = float(cells.areas[heights > 0].sum()) / (4 * np.pi)
        shift += cells.level_below(crust, 1 - dry) - cells.level_below(crust, cover)

    rugged = (ranges + 0.15 * plateau + 0.9 * worn + 0.5 * np.abs(rifts) + 0.05 * uplands) / 2800
    rugged = rugged * afloat + 0.6 * volcanoes * (1 - interior)
    return Crust(cells, heights, np.clip(rugged, 0.0, 1.0), layout.ids)


def _bell(x: Floats, width: Floats | float) -> Floats:
    return np.exp(-np.minimum(np.square(x / width), 50.0))


def _peak(x: Floats, width: float) -> Floats:
    """A sharp crest with long foothills."""
    return 0.8 * _bell(x, width) + 0.2 * _bell(x, 2.8 * width)


@dataclass(frozen=True)
class _Scene:
    cells: Cells
    stream: Stream
    plates: Plates

    def noise(
        self,
        name: str,
        frequency: float,
        octaves: int,
        roughness: float = 0.5,
        points: Floats | None = None,
    ) -> Floats:
        fractal = Fractal(self.stream.child(name), frequency, octaves, roughness)
        return fractal(self.cells.samples, points)

    def blocks(self, name: str, frequency: float) -> Floats:
        """Angular blocks of crust, each with a level of its own, as old faults leave them."""
        stream = self.stream.child(name)
        total = np.zeros(self.cells.count, np.float32)
        for index in range(4):
            own = stream.child(index)
            placed = transform(own.rotation() * (frequency * 1.5**index), self.faulted)
            terms, _ = split(placed + 0.37, own.key)
            total += draw(scramble(terms[0] ^ terms[1] ^ terms[2])) * (2.0**-32 * 0.75**index)
        return self.cells.smooth(total)

    @functools.cached_property
    def faulted(self) -> Floats:
        warp = Warp(self.stream.child("faults"), 0.11, 3.5, 4)
        return warp(self.cells.samples)

    def folds(self, name: str, margin: Margin, across: Floats) -> Floats:
        """Noise drawn out along a border, as folded ranges are."""
        points = self.cells.samples.points
        feet = np.stack([self.cells.smooth(axis, 3) for axis in points[:, margin.foot]])
        stretched = mix(feet, points, 0.6) * (1.0 + 3.5 * across)
        return self.noise(name, 8.0, 2, 0.6, stretched)

    def landmasses(self) -> Floats:
        """Crust thickness: a dome for each continent, with straits between, and noise."""
        count, stream = self.plates.continents, self.stream.child("continents")
        at: Samples = self.cells.samples
        warped = normalize(Warp(stream.child("warp"), 0.6, 1.2, 3)(at))
        centres = spread_out(stream, count).astype(np.float32)
        # Earth-like worlds keep most of their land off the poles.
        centres = normalize(centres * np.array([[1], [1], [0.7]], np.float32))
        sizes = np.geomspace(1.0, 0.4, count) * 1.7 / count**0.5
        axes = stream.child("axes").directions(count).astype(np.float32)
        best = second = np.full(self.cells.count, -9.0, np.float32)
        for centre, axis, size in zip(centres.T, axes.T, sizes.tolist(), strict=True):
            gap = warped - centre[:, None]
            dome = 1.0 - np.sqrt(1.4 * dot(gap, gap) - 0.9 * dot(gap, axis[:, None]) ** 2) / size
            best, second = np.maximum(best, dome), np.maximum(second, np.minimum(best, dome))
        domes = np.tanh(best) - 0.35 * _bell(best - second, 0.35)
        breakup = self.plates.breakup
        broad = self.noise("masses", 2.0 + 1.5 * breakup, 2, 0.6, warped)
        broken = smoothstep(-0.15, 0.3, self.noise("broken", 1.8, 1))
        fine = self.noise("inlets", 7.5, 4, 0.78) * mix(0.06, 0.42, broken)
        # Ice has gnawed the coasts of high latitudes.
        gnawed = np.maximum(broken, smoothstep(0.7, 0.9, np.abs(at.points[2])))
        fine += self.noise("skerries", 22.0, 2, 0.9) * mix(0.035, 0.17, gnawed)
        fine += self.blocks("terranes", 2.6) * mix(0.22, 0.36, broken)
        return (
            domes * (1.15 - 0.8 * breakup) + broad * (0.15 + 0.8 * breakup) + fine * (0.4 + breakup)
        )

    def reshape_coasts(
        self, thickness: Floats, closing: Margin, parting: Margin, over: Floats, collision: Floats
    ) -> Floats:
        """Open seas where plates part, and bring coasts up to the trenches."""
        opened = smoothstep(0.15, 0.9, parting.speed) * _bell(parting.distance, 0.13)
        near_land = smoothstep(-0.55, -0.1, thickness)
        welded = np.where(over, 0.33 * near_land, mix(-0.55, 0.2, collision))
        welded *= smoothstep(0.0, 0.5, closing.speed) * _bell(closing.distance, 0.13)
        return thickness + self.cells.smooth((welded - 0.6 * opened).astype(np.float32), 3)

    def ranges(self, closing: Margin, inland: Floats, collision: Floats) -> tuple[Floats, Floats]:
        """Ranges along closing borders, and the plateaus behind them."""
        force = smoothstep(0.0, 0.8, closing.speed) * self.plates.mountains
        vigour = smoothstep(-0.45, 0.35, self.noise("vigour", 4.5, 2))
        breadth = smoothstep(-0.25, 0.35, self.noise("breadth", 2.6, 2))
        back = 0.05 + breadth * mix(0.09, 0.17, collision)
        inland = inland + 0.022 * self.noise("bends", 8.0, 2)
        folds = self.folds("folds", closing, inland)
        strands = smoothstep(0.3, 0.0, np.abs(folds))
        massifs = 1.0 + 0.75 * self.noise("massifs", 15.0, 2, 0.7)
        front = _peak(inland - 0.028, 0.017) * mix(1700.0, 4600.0, vigour) * mix(0.7, 1.1, strands)
        belt = smoothstep(0.01, 0.04, inland) * smoothstep(back + 0.06, back - 0.02, inland)
        behind = belt * strands * strands * mix(1100.0, 2400.0, vigour)
        plateau = belt * breadth * mix(700.0, 2400.0, collision) * mix(0.5, 1.0, vigour)
        return np.maximum(front, behind) * massifs * force, plateau * force * (1 - front / 7000)

    def uplands(self, sutures: Margin) -> tuple[Floats, Floats]:
        """Broad plateaus, and the worn ranges of earlier collisions."""
        raised = self.noise("uplands", 2.1, 5, 0.5) + 0.2 * self.blocks("horsts", 3.5)
        uplands = 650.0 * smoothstep(0.02, 0.4, raised) + 1100.0 * np.maximum(raised - 0.2, 0.0)
        folds = self.folds("old folds", sutures, sutures.distance)
        left = smoothstep(-0.35, 0.3, self.noise("wear", 5.0, 2))
        strands = 0.35 + smoothstep(0.3, 0.0, np.abs(folds))
        worn = 1500.0 * sutures.speed * left * _bell(sutures.distance, 0.04) * strands
        return uplands * self.plates.highlands, np.maximum(worn, 0.0) * self.plates.highlands

    def rifts(self, parting: Margin) -> Floats:
        """A sunken floor between raised shoulders."""
        shape = 900.0 * _bell(parting.distance, 0.05) - 1700.0 * _bell(parting.distance, 0.013)
        return shape * smoothstep(0.0, 0.3, parting.speed)

    def sea_floor(self, parting: Margin) -> Floats:
        points = self.cells.samples.points
        feet = np.stack([self.cells.smooth(axis, 2) for axis in points[:, parting.foot]])
        # Noise that is constant along the flow lines breaks the ridge at fracture zones.
        fractures = self.noise("fractures", 16.0, 2, 0.7, mix(feet, points, 0.12))
        travelled = np.maximum(parting.distance * (1 + 0.3 * fractures) + 0.03 * fractures, 0.0)
        age = self.cells.smooth(travelled / (0.07 + 0.16 * parting.speed))
        sunk = np.tanh(np.sqrt(age) * 0.9)
        rises = self.noise("rises", 3.5, 5, 0.55)
        plateaus = 5000.0 * np.maximum(rises - 0.45, 0.0)
        return -mix(RIDGE_DEPTH, OLD_FLOOR_DEPTH, sunk) + 350.0 * rises + plateaus

    def arcs(self, closing: Margin, inland: Floats) -> Floats:
        """Volcanoes behind the trenches: 1 reaches well above the sea."""
        vents = self.noise("vents", 30.0, 2) * 0.45 + self.noise("arcs", 5.0, 2) * 0.5
        height = np.clip(0.55 + 0.55 * self.plates.islands + vents, 0.0, 1.15)
        return height * smoothstep(0.0, 0.5, closing.speed) * _bell(inland - 0.028, 0.02)

    def hotspots(self, layout: PlateLayout) -> Floats:
        """Chains of volcanoes, sinking as their plate carries them from the plume."""
        points = self.cells.samples.points
        chains = np.zeros(self.cells.count, np.float32)
        plumes = self.stream.child("plumes").directions(round(HOTSPOTS * self.plates.islands))
        for plume in plumes.T.astype(np.float32):
            nearness = dot(points, plume[:, None])
            near = np.flatnonzero(nearness > 0.95)
            drift = layout.velocity[:, nearness.argmax(), None]
            gaps = points[:, near] - plume[:, None]
            along = np.clip(dot(gaps, drift) / (dot(drift, drift) + 1e-9), 0.0, 0.25)
            aside = gaps - drift * along
            chain = _bell(np.sqrt(dot(aside, aside)), 0.016) * (1.0 - 2.0 * along)
            chains[near] = np.maximum(chains[near], chain)
        return chains * np.clip(0.9 + self.noise("seamounts", 36.0, 1), 0.0, 1.1)
