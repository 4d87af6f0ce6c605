"""One hue and saturation for the whole planet: a turn and a scaling of Oklab's colour plane."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .engine.fields import Fields
from .engine.layers import Layer
from .numerics.arrays import Floats
from .numerics.color import Color, Stop, column, from_oklab, to_oklab
from .numerics.samples import Samples
from .numerics.sphere import transform
from .planet import Planet
from .recipe.sections.body import Grade


def graded(planet: Planet) -> Planet:
    """The planet with its ground, glow, clouds, air and ring all shifted alike."""
    grade = planet.recipe.grade
    if (grade.hue, grade.saturation) == (0.0, 1.0):
        return planet

    def one(color: Color) -> Color:
        red, green, blue = shift_colors(column(color), grade)[:, 0].tolist()
        return red, green, blue

    ring, air = planet.ring, planet.air
    if ring:
        palette = tuple(Stop(at, one(color)) for at, color in ring.palette)
        ring = replace(ring, palette=palette, dust_color=one(ring.dust_color))
    has_own_colors = any("cloud_color" in layer.writes for layer in planet.sky)
    return replace(
        planet,
        paint=(*planet.paint, GradeColor(grade), GradeEmission(grade)),
        sky=(*planet.sky, *[GradeClouds(grade)] * has_own_colors),
        ring=ring,
        air=replace(air, color=one(air.color), haze_color=one(air.haze_color)),
        cloud_color=one(planet.cloud_color),
        aurora_colors=(one(planet.aurora_colors[0]), one(planet.aurora_colors[1])),
    )


def shift_colors(colors: Floats, grade: Grade) -> Floats:
    turn = math.radians(grade.hue)
    cosine, sine = grade.saturation * math.cos(turn), grade.saturation * math.sin(turn)
    matrix = np.array([[1.0, 0.0, 0.0], [0.0, cosine, -sine], [0.0, sine, cosine]])
    return from_oklab(transform(matrix, to_oklab(colors)))


@dataclass(frozen=True)
class GradeColor(Layer):
    reads = writes = ("color",)

    grade: Grade

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {
            name: shift_colors(colors, self.grade) if colors.any() else colors
            for name, colors in fields.items()
        }


class GradeEmission(GradeColor):
    reads = writes = ("emission",)


class GradeClouds(GradeColor):
    reads = writes = ("cloud_color",)
