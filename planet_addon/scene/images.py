"""The Final maps as images packed in the file, and telling them from the artist's own."""

from collections.abc import Mapping
from typing import Any

import bpy

from ..core.output.maps import MAPS
from .checksums import checksum
from .shaders.sources import map_nodes

MAP = "planet_map"
CHECKSUM = "_planet_checksum"


def set_maps(material: Any, pngs: Mapping[str, bytes], planet_name: str) -> None:
    """A picture that the artist has put in a map's node stays there."""
    for name, node in map_nodes(material.node_tree).items():
        old = node.image
        if name in pngs and (old is None or MAP in old):
            node.image = _packed_image(name, planet_name, pngs[name])
            if old:
                release(old)


def is_artists(image: Any) -> bool:
    """Whether it is theirs, or a map that they have painted on or pointed at another file."""
    packed = image.packed_file
    if MAP not in image or image.is_dirty:
        return True
    return packed is None or checksum(packed.data) != image.get(CHECKSUM)


def release(image: Any) -> None:
    """Remove a map that nothing uses, or if it has been painted on, keep it for the artist."""
    if image.users or MAP not in image:
        return
    if not is_artists(image):
        bpy.data.images.remove(image)
        return
    if image.is_dirty:
        image.pack()
    del image[MAP]
    image.name, image.use_fake_user = f"{image.name} (yours)", True


def _packed_image(name: str, planet_name: str, png: bytes) -> Any:
    is_data = MAPS[name].content != "color"
    image: Any = bpy.data.images.new(f"{planet_name} {name}", 1, 1, alpha=True, is_data=is_data)
    image.pack(data=png, data_len=len(png))
    image.source = "FILE"
    image.filepath_raw = f"//textures/{bpy.path.clean_name(image.name)}.png"
    image[MAP], image[CHECKSUM] = name, checksum(png)
    return image
