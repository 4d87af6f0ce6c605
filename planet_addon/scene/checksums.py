"""What meshes, materials and images keep in order to notice an artist's edits."""

import zlib


def checksum(data: bytes | memoryview) -> str:
    """As text, since Blender's integer properties cannot hold 32 unsigned bits."""
    return f"{zlib.crc32(data):08x}"
