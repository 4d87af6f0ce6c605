"""Fit the `water_cycle` climate to Earth, and score it on regions that were left out of the fit.

    python scripts/fit_climate.py HEIGHTS.npy KOPPEN.npy

Both are equirectangular grids of one size, with row 0 north and column 0 at 180 W: metres, and the
main classes A to E as 1 to 5, with 0 for sea and unlabelled land. It prints a table of agreement,
and the constants for `core/rocky/climate/water_cycle/fitted.py`.
"""

import argparse
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from planet_addon.core import Recipe
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.arrays import Floats, Ints
from planet_addon.core.numerics.sphere import latitude, longitude
from planet_addon.core.rocky.climate import ClimateState, simulate_climate
from planet_addon.core.rocky.climate.globe import texel_directions
from planet_addon.core.rocky.climate.state import cooling, dry_limit, koppen, yearly
from planet_addon.core.rocky.climate.water_cycle import Constants, water_cycle
from planet_addon.core.rocky.world import erode_world
from planet_addon.files.pictures import HEIGHTMAP, load_pictures

PRIORS = {
    "mean_temperature": (16.0, 0.1),
    "polar_contrast": (1.0, 0.1),
    "land_seasons": (28.0, 0.2),
    "snow_cooling": (15.0, 0.4),
    "monsoon": (0.3, 0.4),
    "land_ascent": (0.2, 0.4),
    "desert_descent": (0.3, 0.4),
    "subsidence": (0.04, 0.4),
    "poleward_ascent": (0.05, 0.4),
    "rain_rate": (1.0, 0.4),
    "storm_mixing": (45.0, 0.4),
    "climb_drying": (0.14, 0.4),
}
"""Where each constant starts, and the deviation of its logarithm."""
STIFFNESS = 0.002
"""What a deviation costs, beside a Brier score of 2 for a world that is all wrong."""
EARTH_CELSIUS, EARTH_RAIN = 14.4, 986.0
REGIONS = (
    "Africa north of 5° N",
    "The rest of Africa",
    "Eurasia west of 62° E",
    "Further east, north of 38° N",
    "Further east, south of that",
    "Antarctica",
)
MOST_STEPS = 6


class Earth:
    """The geography that `terra` makes of the heights, and the labelled places."""

    def __init__(self, heights_file: Path, classes_file: Path) -> None:
        heights, classes = np.load(heights_file), np.load(classes_file)
        if heights.shape != classes.shape or heights.shape != (len(heights), 2 * len(heights)):
            raise ValueError(f"need two 2:1 grids alike, not {heights.shape} and {classes.shape}")
        is_known = (classes > 0) & (heights > 0)
        if not is_known.any() or classes.max() > len("ABCDE"):
            raise ValueError(f"{classes_file} must label some land, from 1 to 5")
        imported = {**HEIGHTMAP.turns_on, HEIGHTMAP.key: str(heights_file.absolute())}
        self.recipe = Recipe.preset("terra").with_values(imported)
        self.geography = finish(erode_world(self.recipe, load_pictures(self.recipe))).geography
        self.points = texel_directions(len(heights))[:, is_known.ravel()]
        self.classes, self.chill = classes[is_known].astype(int), cooling(heights[is_known])
        self.north = np.degrees(latitude(self.points))
        self.area = np.cos(np.radians(self.north)) / np.cos(np.radians(self.north)).sum()
        self.region = regions(self.north, np.degrees(longitude(self.points)))

    def climate(self, constants: Constants) -> ClimateState:
        return finish(water_cycle(self.geography, self.recipe.body.tilt, 0.0, constants))

    def weather(self, state: ClimateState) -> Floats:
        """The arguments of `koppen` at each labelled place."""
        year = state.annual(self.points)
        year[:3] -= self.chill
        return year

    def misfit(self, state: ClimateState, fitted_to: Ints) -> Floats:
        """Its squares add up to the Brier score, and the errors of two global means."""
        wrong = chances(self.weather(state)) - (self.classes == np.arange(1, 6)[:, None])
        area = np.cos(np.radians(self.geography.latitude)) * np.ones_like(self.geography.sea)
        ground = yearly(state.temperature) - cooling(self.geography.heights)
        means = [
            0.05 * (np.average(ground, weights=area) - EARTH_CELSIUS),
            0.5 * np.log(np.average(yearly(state.rain), weights=area) / EARTH_RAIN),
        ]
        return np.concatenate([(wrong * np.sqrt(self.area))[:, fitted_to].ravel(), means])

    def by_latitude(self, fitted_to: Ints) -> Ints:
        """The commonest class as far from the equator, in bands of 2°."""
        band = (np.abs(self.north) / 2).astype(int)
        votes = np.zeros((band.max() + 1, 6))
        np.add.at(votes, (band[fitted_to], self.classes[fitted_to]), self.area[fitted_to])
        seen = np.flatnonzero(votes.any(axis=1))
        nearest = seen[np.abs(seen - band[:, None]).argmin(axis=1)]
        return votes.argmax(axis=1)[nearest]


def regions(north: Floats, east: Floats) -> Ints:
    """Each place's index in `REGIONS`."""
    red_sea = np.where(north > 12, 43 - 0.55 * (north - 12), 52)
    africa = (north < 36) & (east > -26) & (east < red_sea)
    west = (east > -100) & (east < 62)
    return np.select(
        [north < -58, africa & (north > 5), africa, west, north > 38], [5, 0, 1, 2, 3], 4
    )


def chances(weather: Floats) -> Floats:
    """Köppen's five classes with soft borders, which give the fit a slope to follow."""
    mean, warmest, coldest, rain, summer_share = weather
    limit = np.maximum(dry_limit(mean, summer_share), 0.0)
    margins = [
        10 - warmest,
        5 * np.log((limit + 20) / (rain + 20)),
        coldest - 18,
        -2 - coldest / 1.5,
    ]
    polar, dry, hot, snowy = 0.5 + 0.5 * np.tanh(np.stack(margins) / 2)
    humid = (1 - polar) * (1 - dry)
    cool = humid * (1 - hot)
    return np.stack([humid * hot, (1 - polar) * dry, cool * (1 - snowy), cool * snowy, polar])


def constants_at(deviations: Floats) -> Constants:
    pairs = zip(PRIORS.items(), deviations, strict=True)
    return Constants(
        **{name: float(at * np.exp(spread * by)) for (name, (at, spread)), by in pairs}
    )


def least_squares(misfit: Callable[[Floats], Floats], count: int) -> Floats:
    """Gauss-Newton steps from zero, to which a ridge penalty pulls."""

    def penalised(point: Floats) -> Floats:
        return np.concatenate([misfit(point), np.sqrt(STIFFNESS) * point])

    point = np.zeros(count)
    errors = penalised(point)
    for _ in range(MOST_STEPS):
        slopes = [(penalised(point + 0.05 * axis) - errors) / 0.05 for axis in np.eye(count)]
        step = np.linalg.lstsq(np.transpose(slopes), -errors, rcond=None)[0]
        trials = [(penalised(to), to) for to in (point + step, point + step / 2)]
        better, moved = min(trials, key=lambda trial: float(trial[0] @ trial[0]))
        if better @ better > errors @ errors - 1e-4:
            break
        errors, point = better, moved
    return point


def fit(earth: Earth, fitted_to: Ints) -> Constants:
    def misfit(deviations: Floats) -> Floats:
        return earth.misfit(earth.climate(constants_at(deviations)), fitted_to)

    return constants_at(least_squares(misfit, len(PRIORS)))


def report(earth: Earth) -> None:
    wetness = earth.recipe.climate.wetness

    def classes(state: ClimateState) -> Ints:
        """With `terra`'s wetness, though the fit is for a wetness of 1."""
        return koppen(*earth.weather(replace(state, rain=state.rain * wetness)))

    held_out, by_latitude = np.zeros_like(earth.classes), np.zeros_like(earth.classes)
    places = {name: earth.region == index for index, name in enumerate(REGIONS)}
    places = {name: inside for name, inside in places.items() if inside.any()}
    for inside in places.values():
        others = np.flatnonzero(~inside)
        held_out[inside] = classes(earth.climate(fit(earth, others)))[inside]
        by_latitude[inside] = earth.by_latitude(others)[inside]
    everywhere = np.arange(len(held_out))
    constants = fit(earth, everywhere)
    winds = earth.recipe.with_values({"climate.model": "winds", "climate.wetness": 1.0})
    columns = {
        "Held out": held_out,
        "Latitude, held out": by_latitude,
        "Fitted": classes(earth.climate(constants)),
        "Priors": classes(earth.climate(constants_at(np.zeros(len(PRIORS))))),
        "Latitude, fitted": earth.by_latitude(everywhere),
        "`winds`, fitted": classes(finish(simulate_climate(winds, earth.geography))),
    }
    places |= {"All": earth.region >= 0, "All but Antarctica": earth.region < len(REGIONS) - 1}
    print("| Region |", " | ".join(columns), "|")
    for name, inside in places.items():
        right = ((each == earth.classes)[inside] for each in columns.values())
        shares = (f"{100 * np.average(each, weights=earth.area[inside]):.1f}" for each in right)
        print(f"| {name} |", " | ".join(shares), "|")
    for name, value in asdict(constants).items():
        print(f"    {name}={value:.3g},")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("heights", type=Path)
    parser.add_argument("classes", type=Path)
    given = parser.parse_args()
    try:
        earth = Earth(given.heights, given.classes)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if len(np.unique(earth.region)) == 1:
        parser.error("the labels lie in one region, so none can be held out")
    report(earth)


if __name__ == "__main__":
    main()
