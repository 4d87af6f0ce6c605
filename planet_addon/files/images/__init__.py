"""Pictures on disk."""

from .reading import image_info, read_image
from .writing import FORMATS, ImageWriter, write_image

__all__ = ["FORMATS", "ImageWriter", "image_info", "read_image", "write_image"]
