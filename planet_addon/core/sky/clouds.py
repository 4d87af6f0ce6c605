"""Cloud opacity: a density field, cut at thresholds that give the cover asked for."""

from dataclasses import dataclass

from ..curves import ramp, smoothstep
from ..layers import SURVEY, Fields, Layer
from ..randomness import Stream
from ..recipe import Recipe
from ..recipe.clouds import Clouds
from ..samples import Samples
from ..steps import Progress, Steps, stage
from ..world import SimulatedWorld
from .simple import simple_density


def cloud_layers(recipe: Recipe, world: SimulatedWorld | None) -> Steps[tuple[Layer, ...]]:
    clouds = recipe.clouds
    if not clouds.enabled:
        return ()
    density, values = yield from _density(recipe.seed, clouds.only("style", "frequency", "swirl"))
    return density, opacity_for(values, clouds)


@stage
def _density(seed: int, clouds: Clouds) -> Steps[tuple[Layer, Fields]]:
    yield Progress("Clouds", 0.0)
    density = simple_density(Stream.of(seed, "clouds"), clouds)
    return density, density(SURVEY, {})


@dataclass(frozen=True)
class Opacity:
    """Adds `cloud`."""

    clear: float
    width: float
    body: float
    """The share of opacity that builds up slowly inside the edge, which models the cloud."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = (fields["cloud_density"] - self.clear) / self.width
        cloud = smoothstep(0.0, 1.0, depth)
        if self.body:
            cloud *= 1.0 - self.body + self.body * ramp(0.0, 6.0, depth)
        return {"cloud": cloud}


def opacity_for(survey: Fields, clouds: Clouds) -> Opacity:
    """The cut that makes the mean opacity `clouds.cover`."""
    densities = survey["cloud_density"]
    edge, body = (1.3, 0.36) if clouds.style == "puffy" else (6.0, 0.0)
    width = edge * clouds.softness * float(densities.std()) + 1e-6
    low, high = float(densities.min()) - 6 * width, float(densities.max()) + width
    if clouds.cover in (0.0, 1.0):  # well past anything that the survey may have missed
        low = high = high + (high - low) if clouds.cover == 0.0 else low - (high - low)
    for _ in range(16):
        middle = (low + high) / 2
        too_cloudy = Opacity(middle, width, body)(SURVEY, survey)["cloud"].mean() > clouds.cover
        low, high = (middle, high) if too_cloudy else (low, middle)
    return Opacity(low, width, body)
