"""Named random generators that give the same numbers on every NumPy version."""

import hashlib
from dataclasses import dataclass

import numpy as np

from .arrays import Floats


@dataclass(frozen=True)
class Rng:
    """An immutable sequence from PCG64, keyed by a hash. Take a `child` for each separate use."""

    key: int

    @classmethod
    def of(cls, seed: int, name: str) -> "Rng":
        digest = hashlib.blake2b(f"{seed}/{name}".encode(), digest_size=8).digest()
        return cls(int.from_bytes(digest, "little"))

    def child(self, name: str | int) -> "Rng":
        return Rng.of(self.key, str(name))

    def uniform(self, count: int, low: float = 0.0, high: float = 1.0) -> Floats:
        raw = np.random.PCG64(self.key).random_raw(count)
        unit: Floats = (raw >> np.uint64(11)).astype(np.float64) * 2.0**-53
        return low + (high - low) * unit

    def number(self, low: float = 0.0, high: float = 1.0) -> float:
        return float(self.uniform(1, low, high)[0])

    def directions(self, count: int) -> Floats:
        """(3, count) unit vectors, uniform over the sphere."""
        z, turn = self.uniform(2 * count, -1.0, 1.0).reshape(count, 2).T
        across = np.sqrt(1 - z * z)
        return np.stack([across * np.cos(np.pi * turn), across * np.sin(np.pi * turn), z])

    def rotation(self) -> Floats:
        """A uniformly random 3 x 3 rotation."""
        first, other = self.directions(2).T
        second = np.cross(first, other)
        second /= np.linalg.norm(second)
        return np.stack([first, second, np.cross(first, second)])
