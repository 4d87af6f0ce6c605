"""Release 1's own test is never edited, but names two internals that have since moved."""

import sys

from planet_addon.core import steps
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.numerics import sphere

sys.modules["planet_addon.core.sphere"] = sphere
steps.forget_stages = forget_stages
