"""Rendering a scene to a picture, numbered pictures or a film."""

from pathlib import Path
from typing import Any

import bpy

from ..files.atomic import replacing, staging
from ..files.formats import PICTURE_FORMATS
from .light_table import light_planets
from .materials import own_material
from .shaders.sources import map_nodes

STUDIO_SAMPLES = 16


def use_engine(scene: Any, engine: str, samples: int) -> None:
    if engine == "eevee":
        scene.render.engine = "BLENDER_EEVEE" if bpy.app.version >= (5,) else "BLENDER_EEVEE_NEXT"
        scene.eevee.taa_render_samples = samples
        scene.render.filter_size = 1.2
        # Anisotropic filtering takes minutes a sample without a graphics card. The nearest texel
        # uses none, and is as good when the maps are sized for the picture and samples average.
        for material in filter(None, map(own_material, scene.objects)):
            for node in map_nodes(material.node_tree).values():
                node.interpolation = "Closest"
        return
    use_cycles(scene, samples)
    scene.cycles.max_bounces = 0


def use_cycles(scene: Any, samples: int = STUDIO_SAMPLES) -> None:
    """Mirrors and glass still work, for whatever the artist adds to the scene."""
    scene.render.engine = "CYCLES"
    cycles = scene.cycles
    cycles.samples = samples
    # One sun and no bounced light make little noise, and a denoiser would smear fine detail.
    cycles.use_denoising = False
    cycles.adaptive_min_samples = min(samples, 16)
    cycles.diffuse_bounces = 0
    cycles.filter_width = 1.2


def render(scene: Any, path: Path, frames: int = 0) -> None:
    """With `frames`, a picture's name gets a four-digit number, unless it is a film."""
    _use_format(scene, PICTURE_FORMATS[path.suffix.lower()])
    scene.render.use_file_extension = False
    light_planets(scene)
    if not frames:
        bpy.ops.render.render(scene=scene.name)
        with replacing(path) as scratch:
            bpy.data.images["Render Result"].save_render(str(scratch), scene=scene)
        return
    scene.frame_start, scene.frame_end = 1, frames
    scene.render.use_persistent_data = True
    is_film = scene.render.is_movie_format
    with staging(path.parent) as scratch:
        # Blender reads # in a file's name as a pattern, so the user's name is put on afterward.
        scene.render.filepath = _literal(str(scratch / ("film" if is_film else "####")))
        bpy.ops.render.render(animation=True, scene=scene.name)
        written = sorted(scratch.iterdir())
        if len(written) != (1 if is_film else frames):
            raise OSError(f"Blender did not finish writing {path}")
        for file in written:
            file.rename(
                scratch / (path.name if is_film else f"{path.stem}_{file.name}{path.suffix}")
            )


def _literal(path: str) -> str:
    """From 4.5, braces anywhere in an output path name a variable unless they are doubled."""
    return path.replace("{", "{{").replace("}", "}}") if bpy.app.version >= (4, 5, 0) else path


def _use_format(scene: Any, file_format: str) -> None:
    settings = scene.render.image_settings
    if hasattr(settings, "media_type"):
        settings.media_type = "VIDEO" if file_format == "FFMPEG" else "IMAGE"
    settings.file_format = file_format
    has_alpha = scene.render.film_transparent and file_format not in ("JPEG", "FFMPEG")
    settings.color_mode = "RGBA" if has_alpha else "RGB"
    settings.quality = 92
    scene.render.dither_intensity = 0.5
    if file_format == "FFMPEG":
        scene.render.ffmpeg.format = "MPEG4"
        scene.render.ffmpeg.codec = "H264"
        scene.render.ffmpeg.constant_rate_factor = "HIGH"
