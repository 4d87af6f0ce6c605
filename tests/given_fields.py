"""Layers that a test makes up."""

from planet_addon.core.engine.layers import Layer


class Given(Layer):
    """Writes these arrays, or what these functions give at the samples."""

    def __init__(self, **fields):
        self.fields, self.writes = fields, tuple(fields)

    def __call__(self, at, fields):
        return {name: each(at) if callable(each) else each for name, each in self.fields.items()}
