"""Frond, a path tracer for fractals.

A scene is a mapping with the keys of a scene file, or the path of a scene, an .ifs, .l or .es file, or a flame. NumPy
arrays may stand for lists of numbers. `overrides` maps paths such as "lights.0.orbit" to values, as `--set`
does.
"""
import json
import operator
import os
import tempfile
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import SceneError
from ._scenes import Path, Scene, source_of
from ._waiting import Note, Progress, watched

__all__ = ["Image", "Note", "SceneError", "export", "info", "points", "render"]
__version__ = _native.version


class Image:
    """A rendered picture. It shows itself in a notebook, and can be pickled.

    `pixels` is the EXR's linear colour, of shape (height, width, 3), or 4 with a transparent background. `layers` has
    those of "albedo", "normal", "depth" and "noisy" that the EXR would have. `save` writes the picture as it was
    rendered, whatever is done to these arrays.
    """

    def __init__(self, native: _native.Image) -> None:
        self._native = native
        values, channels = native.values(), native.channels
        self.pixels: NDArray[np.float32] = values[..., :4 if "A" in channels else 3].copy()
        self.layers: dict[str, NDArray[np.float32]] = {}
        for index, channel in enumerate(channels):
            layer, dot, _ = channel.partition(".")
            if channel == "Z":
                self.layers["depth"] = values[..., index].copy()
            elif dot and layer not in self.layers:
                self.layers[layer] = values[..., index:index + 3].copy()

    def save(self, file: Path) -> None:
        """Writes an .exr, .png or .jpg."""
        self._native.save(file)

    def _repr_png_(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            name = os.path.join(folder, "image.png")
            self.save(name)
            with open(name, "rb") as file:
                return file.read()

    def __repr__(self) -> str:
        return f"<frond.Image {self.pixels.shape[1]}x{self.pixels.shape[0]}>"


def render(scene: Scene, *, spp: int | None = None, resolution: tuple[int, int] | None = None, seed: int | None = None,
           denoise: bool | None = None, name: str | None = None, overrides: Mapping[str, object] | None = None,
           threads: int | None = None, progress: bool | Progress | None = None, time: float | None = None) -> Image:
    """Renders one picture, as the command does.

    `name` picks an entry of an .ifs, .l or flame file. `progress` is a function of the share that is done, or
    whether to show a bar; by default a terminal or a notebook gets one. `time` picks a frame of an animation, in
    seconds.
    """
    width, height = (None, None) if resolution is None else resolution
    image = {"samples": spp, "width": width, "height": height, "seed": seed, "denoise": denoise}
    given = {f"image.{key}": value for key, value in image.items() if value is not None}
    source = source_of(scene, name, {**(overrides or {}), **given}, time)
    return Image(watched(lambda watch: _native.render(source, threads or 0, watch), progress))


def info(scene: Scene, *, name: str | None = None, overrides: Mapping[str, object] | None = None,
         time: float | None = None) -> dict[str, Any]:
    """What `render info --json` prints."""
    source = source_of(scene, name, overrides or {}, time)
    return dict(json.loads(watched(lambda watch: _native.info(source, watch))))


def export(scene: Scene, file: Path, *, cells: int | None = None, points: int | None = None, up: str | None = None,
           size: float | None = None, name: str | None = None, overrides: Mapping[str, object] | None = None,
           time: float | None = None) -> None:
    """Writes the objects to an .stl, .obj, .ply, .3mf, .glb or .csv, as `render export` does."""
    source = source_of(scene, name, overrides or {}, time)
    watched(lambda watch: _native.export(source, file, cells, points, up, size, watch))


def points(ifs: str | Mapping[str, object], count: int) -> NDArray[np.float64]:
    """Points of an attractor by random iteration, of shape (count, 3). `ifs` is anything that a scene's `ifs` takes."""
    source = source_of({"objects": [{"ifs": ifs}]}, None, {})
    return watched(lambda watch: _native.points(source, operator.index(count)))
