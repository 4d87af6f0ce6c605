"""A thumbnail's ring, and its shadow."""

import numpy as np

from ...numerics.arrays import Floats, Mask
from ...numerics.curves import mix, ramp
from ...numerics.sphere import dot, normalize
from ...planet import Planet
from ...rings import RingProfile
from .camera import Camera, stretch_of
from .light import SUNLIGHT

RING_STEPS = 512


def with_ring(
    planet: Planet, ring: RingProfile, camera: Camera, color: Floats, cover: Floats
) -> tuple[Floats, Floats]:
    """A slab of particles that scatter once, lit on the eye's side or from behind."""
    tones, depth = ring.strip(RING_STEPS)
    eye_height, sun_height = float(camera.eye[2, 0]) / camera.distance, float(camera.sun[2, 0])
    to_eye, to_sun = max(abs(eye_height), 0.01), max(abs(sun_height), 0.01)
    eye_through, sun_through = np.exp(-depth / to_eye), np.exp(-depth / to_sun)
    if eye_height * sun_height > 0:
        bright = 0.95 * (1.0 - eye_through * sun_through) / (to_eye + to_sun)
    else:
        bright = 1.6 * np.abs(eye_through - sun_through) / max(abs(to_eye - to_sun), 0.01)
    profile = np.vstack([tones * bright * (SUNLIGHT * to_sun), 1.0 - eye_through])

    points, ahead = _on_equator(camera.eye, camera.rays)
    seen = _across_ring(ring, profile, camera, points) * ahead
    hidden = cover * (dot(points, camera.rays) > 0)
    stretch = stretch_of(planet)
    sun = normalize(camera.sun * stretch)
    sunward = np.minimum(dot(points, sun), 0.0)
    miss = np.sqrt(np.maximum(dot(points, points) - sunward * sunward, 0.0))
    light = seen[:3] * ramp(1 - camera.pixel, 1 + camera.pixel, miss)
    color = color * (1.0 - seen[3] * (hidden == 0)) + light * (1.0 - hidden)
    return color, mix(cover, 1.0, np.clip(seen[3], 0.0, 1.0))


def ring_shadow(ring: RingProfile, camera: Camera, ground: Floats) -> Floats:
    points, ahead = _on_equator(ground, camera.sun)
    stopped = 1.0 - np.exp(-ring.strip(RING_STEPS)[1] / max(abs(float(camera.sun[2, 0])), 0.01))
    return 1.0 - np.clip(_across_ring(ring, stopped[None], camera, points)[0], 0, 1) * ahead


def _across_ring(ring: RingProfile, profile: Floats, camera: Camera, points: Floats) -> Floats:
    """Each row of the profile, averaged over the radii that each pixel spans."""
    radius = np.hypot(points[0], points[1], dtype=np.float64)
    half = 0.6 * np.hypot(*camera.gradient(radius)) + 1e-4
    edges = np.linspace(ring.inner, ring.outer, RING_STEPS + 1)
    totals = np.pad(np.cumsum(profile, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
    sums = [np.interp(radius + half, edges, t) - np.interp(radius - half, edges, t) for t in totals]
    return (np.stack(sums) * (edges[1] - edges[0]) / (2 * half)).astype(np.float32)


def _on_equator(start: Floats, along: Floats) -> tuple[Floats, Mask]:
    """Where rays meet the ring's plane, and whether that lies ahead of them."""
    length = -start[2] / np.where(np.abs(along[2]) > 1e-6, along[2], 1e-6)
    return start + along * length, length > 0
