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
    """The value in the types that JSON has."""
    if isinstance(value, np.longdouble):  # its tolist() is itself
        return float(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist())
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {plain_key(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    raise _native.SceneError(f"a scene cannot hold a value of type {type(value).__name__}")


def plain_key(key: object) -> object:
    result = plain(key)
    if isinstance(result, (list, dict)):
        raise _native.SceneError(f"a key of a scene cannot be of type {type(key).__name__}")
    return result


def as_yaml(value: object) -> str:
    try:
        return json.dumps(plain(value), ensure_ascii=False)
    except RecursionError:
        raise _native.SceneError("a scene cannot hold itself, or be nested so deeply") from None


def checked(text: str) -> str:
    """Python keeps the bytes of a file name that is not UTF-8 as lone surrogates, which YAML cannot hold."""
    try:
        text.encode()
    except UnicodeEncodeError as error:
        near = ascii(text[max(0, error.start - 30):error.end + 10])
        raise _native.SceneError(f"a scene holds only UTF-8 text, and this is not: {near}") from None
    return text


def source_of(scene: Scene, name: str | None, overrides: Mapping[str, object],
              time: float | None = None) -> _native.Source:
    if time is not None:
        overrides = {**overrides, "animation.time": time}
    settings = [checked(f"{path}={as_yaml(value)}") for path, value in overrides.items()]
    if not isinstance(scene, Mapping):
        return _native.Source.from_file(scene, settings, checked(name or ""))
    if name is not None:
        raise _native.SceneError("`name` picks an entry of an .ifs, .l or flame file, and a mapping is not one")
    return _native.Source.from_text(checked(as_yaml(scene)), settings, "")
