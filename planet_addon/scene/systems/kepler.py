"""Kepler's equation, M = E - e sin E, in drivers. They have no loops, so each step is one."""

from typing import Any

from .. import drivers
from ..workings import new_workings, path_to, workings_of
from .rigging import drive, read

NEWTON_STEPS = 4
"""Enough for float32 at the greatest eccentricity."""


def solve_anomaly(orbit: Any) -> None:
    workings = new_workings(orbit)

    def step(name: str, expression: str, earlier: dict[str, str], **elements: str) -> None:
        workings[name] = 0.0
        driver = drive(workings, f'["{name}"]', expression, orbit, **elements)
        read(driver, expression, workings, **earlier)

    turns = "fmod((frame - 1) / period + phase / 360, 1)"
    step("mean", f"2 * pi * {turns}", {}, period="period", phase="phase")
    guess = "M + e * sin(M) / sqrt(1 - 2 * e * cos(M) + e * e)"
    step("eccentric_0", guess, {"M": "mean"}, e="eccentricity")
    better = "E - (E - e * sin(E) - M) / (1 - e * cos(E))"
    for done in range(NEWTON_STEPS):
        earlier = {"M": "mean", "E": f"eccentric_{done}"}
        step(f"eccentric_{done + 1}", better, earlier, e="eccentricity")


def is_solved(orbit: Any) -> bool:
    """A duplicate is not: it shares its original's solution."""
    workings = workings_of(orbit)
    curves = workings.animation_data.drivers if workings and workings.animation_data else ()
    return any(curve.driver.variables[0].targets[0].id == orbit for curve in curves)


def read_anomaly(driver: Any, orbit: Any) -> None:
    """Give a driver the variable `E`, the eccentric anomaly."""
    drivers.drive(driver, driver.expression, orbit, {"E": path_to(f"eccentric_{NEWTON_STEPS}")})
