"""OpenImageIO, which is imported only when a picture is read or written."""

from typing import Any

from ...core.errors import InputError


def openimageio() -> Any:
    try:
        import OpenImageIO
    except ImportError as error:
        raise InputError(
            "image files need OpenImageIO, which this Python lacks: pip install OpenImageIO"
        ) from error
    return OpenImageIO


def first_line(message: str) -> str:
    return message.strip().partition("\n")[0] or "no reason given"
