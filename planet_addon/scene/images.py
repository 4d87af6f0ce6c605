"""A planet's maps as images, and telling them from the artist's own."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import bpy

from ..core.output.maps import MAPS
from .checksums import checksum
from .color_spaces import mark_as_srgb
from .shaders.sources import SOLID, map_nodes

MAP = "planet_map"
BLANK = "blank"
BLANKS = {"normal": (0.5, 0.5, 1.0, 1.0)} | dict.fromkeys(
    ("emission", "clouds_rgba", "cloud_decks", "ring"), (0.0, 0.0, 0.0, 0.0)
)
CHECKSUM = "_planet_checksum"
"""Of what we packed, or the `file_stamp` of the working file that we pointed it at."""
BAKED_FROM = "_planet_baked_from"
"""The signature of a recipe: on a planet for its packed maps, and on each of Auto's sharp maps."""


def set_maps(material: Any, pngs: Mapping[str, bytes], planet_name: str) -> None:
    """A picture that the artist has put in a map's node stays there."""
    for name, node in map_nodes(material.node_tree).items():
        old = node.image
        if name in pngs and (old is None or MAP in old):
            node.image = blank_image(name, planet_name)
            pack_png(node.image, pngs[name])
            if old:
                release(old)


def is_artists(image: Any) -> bool:
    """Whether it is theirs, or a map that they have painted on or pointed at another file."""
    packed = image.packed_file
    if MAP not in image or image.is_dirty:
        return True
    if packed:
        return checksum(packed.data) != image.get(CHECKSUM)
    if image.source == "GENERATED":
        return image.get(CHECKSUM) != BLANK
    path, _, stamp = image.get(CHECKSUM, "").rpartition("|")
    return image.filepath_raw != path or file_stamp(path) not in (stamp, "")


def file_stamp(path: str) -> str:
    """Changes if the artist saves over the file, and is empty once that has gone."""
    try:
        return str(Path(path).stat().st_mtime_ns)
    except OSError:
        return ""


def has_pixels(image: Any) -> bool:
    return bool(image.packed_file or (image.source == "FILE" and file_stamp(image.filepath_raw)))


def release(image: Any) -> None:
    """Remove a map that nothing uses, or if it has been painted on, keep it for the artist."""
    if image.users or MAP not in image:
        return
    if not is_artists(image):
        bpy.data.images.remove(image)
        return
    if image.is_dirty or is_in_working_file(image):
        image.pack()
    del image[MAP]
    image.name, image.use_fake_user = f"{image.name} (yours)", True


def is_in_working_file(image: Any) -> bool:
    """Whether its pixels are in a temporary file, and would be lost if it were saved as it is."""
    path = image.get(CHECKSUM, "").rpartition("|")[0]
    return not image.packed_file and image.filepath_raw == path and bool(file_stamp(path))


def blank_image(name: str, planet_name: str) -> Any:
    """Grey ground under a clear sky."""
    image: Any = bpy.data.images.new(
        f"{planet_name} {name}", 1, 1, alpha=True, is_data=not is_color(name)
    )
    if is_color(name):
        mark_as_srgb(image)
    image.generated_color = BLANKS.get(name, (0.5, 0.5, 0.5, 1.0))
    image[MAP], image[CHECKSUM] = name, BLANK
    return image


def is_color(name: str) -> bool:
    return name == SOLID or MAPS[name].content == "color"


def pack_png(image: Any, png: bytes) -> None:
    image.pack(data=png, data_len=len(png))
    image.source = "FILE"
    image.filepath_raw = f"//textures/{bpy.path.clean_name(image.name)}.png"
    image[CHECKSUM] = checksum(png)
