"""From Python's values to the text that the library reads."""
import json
import os
from collections.abc import Mapping
from typing import Union

import numpy as np

from . import _native

Path = Union[str, "os.PathLike[str]"]
Scene = Union[Mapping[str, object], Path]


def plain(value: object) -> object:
    """What JSON can hold in the place of a value that it cannot."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if isinstance(value, complex):
        return [value.real, value.imag]
    raise _native.SceneError(f"a scene cannot hold a value of type {type(value).__name__}")


def as_yaml(value: object) -> str:
    return json.dumps(value, default=plain, ensure_ascii=False)


def source_of(scene: Scene, name: str | None, overrides: Mapping[str, object]) -> _native.Source:
    settings = [f"{path}={as_yaml(value)}" for path, value in overrides.items()]
    if not isinstance(scene, Mapping):
        return _native.Source.from_file(scene, settings, name or "")
    if name is not None:
        raise _native.SceneError("`name` picks an entry of an .ifs file or a flame file, and a mapping is neither")
    return _native.Source.from_text(as_yaml(scene), settings, "")
