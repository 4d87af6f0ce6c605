"""Meshes that are fine where a camera looks and coarse elsewhere."""

from .refine import closeup_models
from .viewpoint import Viewpoint

__all__ = ["Viewpoint", "closeup_models"]
