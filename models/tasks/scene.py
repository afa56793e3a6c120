"""A table with objects to reach for and posts in the way. All sizes are assumed.

Places are (x, y) in metres from the shoulder, for the reference arm; a scene is scaled to its wearer.
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array

HOME, HAND_HEIGHT_M, TABLE_BELOW_HAND_M, REFERENCE_ARM_M = np.array([0.24, -0.03]), -0.22, 0.075, 0.626
HAND_RADIUS_M, POST_RADIUS_M, OBJECT_RADIUS_M = 0.03, 0.012, 0.025
OBJECT_COUNT, OBSTACLE_COUNT = 3, 2
BEARINGS_DEG, DISTANCE_M, POST_SHARE_OF_REACH = np.array([-33.0, 0.0, 33.0]), (0.27, 0.29), (0.62, 0.68)
# People pass a post with some room to spare, on a bulge that peaks two thirds of the way.
CLEARANCE_M, DETOURS_M = 0.064, np.array(sorted(np.linspace(-0.09, 0.09, 37), key=abs))
_PROGRESS = np.linspace(0, 1, 41)


@dataclass(frozen=True, eq=False)
class Scene:
    home: Array
    height: float
    objects: Array
    """From right to left."""
    obstacles: Array


def bulge(progress: Array) -> Array:
    return np.asarray(np.sin(np.pi * np.power(progress, 1.67)) ** 2)


def left_of(direction: Array) -> Array:
    return np.asarray(np.array([-direction[1], direction[0]]) / np.hypot(*direction))


def route(scene: Scene, target: Array, progress: Array, miss_m: Array | float, detour_m: Array | float) -> Array:
    """Points on the way to a place `miss_m` left of the target, bulging left by `detour_m`."""
    sideways = miss_m * progress + detour_m * bulge(progress)
    return np.asarray(
        scene.home + progress[:, None] * (target - scene.home) + sideways[..., None] * left_of(target - scene.home)
    )


def clearances(scene: Scene, target: Array, miss_m: float, obstacles: Array) -> Array:
    """For each of DETOURS_M, how near the hand's centre comes to that of a post."""
    paths = route(scene, target, _PROGRESS, miss_m, DETOURS_M[:, None])
    return np.asarray(np.linalg.norm(paths[:, :, None] - obstacles, axis=-1).min(axis=(1, 2), initial=np.inf))


def plan_detour(scene: Scene, target: Array, miss_m: float, obstacles: Array) -> float:
    """The smallest bulge that clears these posts, or else the one that comes closest to it."""
    return float(DETOURS_M[np.argmax(np.minimum(clearances(scene, target, miss_m, obstacles), CLEARANCE_M))])


def _at(home: Array, bearings: Array, distances: Array) -> Array:
    return np.asarray(home + distances[:, None] * np.column_stack([np.cos(bearings), np.sin(bearings)]))


def draw_scene(rng: np.random.Generator, arm_m: float) -> Scene:
    """Every object can be reached, so the scene says nothing of which one is wanted."""
    scale = arm_m / REFERENCE_ARM_M
    while True:
        bearings = np.radians(BEARINGS_DEG + rng.uniform(-5, 5) + rng.uniform(-2, 2, OBJECT_COUNT))
        distances = rng.uniform(*DISTANCE_M, OBJECT_COUNT) * scale
        # Each post stands a little to one side of the way to an object.
        blocked = rng.choice(OBJECT_COUNT, OBSTACLE_COUNT, replace=False)
        aside = rng.choice([-1, 1], OBSTACLE_COUNT) * np.radians(rng.uniform(4, 12, OBSTACLE_COUNT))
        along = distances[blocked] * rng.uniform(*POST_SHARE_OF_REACH, OBSTACLE_COUNT)
        home = HOME * scale
        posts = _at(home, np.sort(bearings[blocked] + aside), along)
        scene = Scene(home, HAND_HEIGHT_M * scale, _at(home, bearings, distances), posts)
        if all(clearances(scene, target, 0.0, posts).max() >= CLEARANCE_M for target in scene.objects):
            return scene
