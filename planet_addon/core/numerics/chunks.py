"""Cutting long arrays into pieces that stay in the processor's cache."""

CHUNK = 82_000
"""Points per task: few enough to stay in cache, enough to make handing over the GIL cheap."""


def chunks(count: int, size: int = CHUNK) -> list[slice]:
    """Even slices of at most `size` that cover `count` items, whatever the thread count."""
    pieces = max(1, -(-count // size))
    return [slice(count * i // pieces, count * (i + 1) // pieces) for i in range(pieces)]
