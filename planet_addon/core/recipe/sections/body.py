"""Parameters of the globe as a whole, and of how finely it is made."""

from dataclasses import dataclass

from ..parameters import Section, choice, count, number, switch

LEVELS = (1, 10)
MAP_WIDTHS = (16, 32_768)


@dataclass(frozen=True)
class Body(Section):
    radius: float = number(1.0, "Radius", "Size in the scene", (0.001, 1e5), (0.1, 10), "length")
    radius_km: float = number(
        6371.0, "True Radius", "The size that it stands for", (0.1, 2e5), (100, 80_000), "km"
    )
    flattening: float = number(
        0.0, "Flattening", "How much shorter the polar radius is", (0, 0.5), (0, 0.15), unit="share"
    )
    tilt: float = number(
        0.0, "Axial Tilt", "Lean of the axis, which also sets the seasons", (0, 180), (0, 90), "deg"
    )


@dataclass(frozen=True)
class MeshOptions(Section):
    base: str = choice(
        "icosphere",
        "Base Mesh",
        "The pattern of faces",
        {"icosphere": "Icosphere", "cube": "Cube Sphere", "uv": "UV Sphere", "cells": "Cells"},
    )
    subdivisions: int = count(
        8, "Subdivisions", "Each level has four times the vertices; 8 has 163,842", LEVELS, (1, 9)
    )
    flat: bool = switch(False, "Flat Shading", "Show every face, for low-poly art")
    bevel: float = number(
        0.0, "Tile Bevel", "Above 0, a modifier raises each cell into a flat tile"
    )


@dataclass(frozen=True)
class Quality(Section):
    mode: str = choice(
        "draft",
        "Quality",
        "Auto sharpens by itself after each edit. Draft only colours the vertices. "
        "Final bakes maps when asked",
        {"draft": "Draft", "final": "Final", "auto": "Auto"},
    )
    width: int = count(
        4096,
        "Map Width",
        "Width of the sharpest maps in pixels",
        (MAP_WIDTHS[0], 16_384),
        (512, 8192),
    )


@dataclass(frozen=True)
class Grade(Section):
    hue: float = number(
        0.0,
        "Hue",
        "Turn every colour of the planet round the colour wheel",
        (-180, 180),
        unit="deg",
    )
    saturation: float = number(
        1.0, "Saturation", "From grey to richer than the colours chosen", (0, 3), (0, 2)
    )
