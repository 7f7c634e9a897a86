"""Writes the study file for a study given in code, and reads back one that `preheat init` wrote."""

from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import RequestError

_HEADING = "# Written by the Python package, which replaces it whenever the study is opened.\n"
_TOKEN = re.compile(r'(?P<text>"(?:[^"\\]|\\.)*")|(?P<key>[\w-]+)(?=\s*=)|(?P<equals>=)|(?P<comment>#.*)')


def require_replaceable(path: Path) -> None:
    """Refuses a file that a person wrote."""
    if path.exists() and not path.read_bytes().startswith(_HEADING.encode()):
        raise RequestError(f"{path} exists already; open it without `parameters`, or name another file")


def write(path: Path, settings: Mapping[str, object], parameters: Mapping[str, object]) -> None:
    """Leaves out what is None."""
    text = _HEADING + "\n".join([*_entries(settings), "", "[parameters]", *_entries(parameters), ""])
    with replacing(path) as new:
        new.write_bytes(text.encode())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a place to write, which then becomes `path` at a stroke, as other processes may be reading it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        yield Path(folder, path.name)
        os.replace(Path(folder, path.name), path)


def read_generated(path: Path) -> dict[str, Any]:
    """Reads the TOML that `init` writes, where each entry is one line that differs from JSON only in its keys.

    Python has no TOML reader before 3.11.
    """
    root: dict[str, Any] = {}
    table = root
    for line in path.read_text(encoding="utf-8").split("\n"):
        entry = _TOKEN.sub(_as_json, line).strip()
        if entry.startswith("["):
            table = root.setdefault(entry.strip("[]"), {})
        elif entry:
            table.update(json.loads("{" + entry + "}"))
    return root


def _as_json(token: re.Match[str]) -> str:
    return {"text": token[0], "key": f'"{token[0]}"', "equals": ":", "comment": ""}[str(token.lastgroup)]


def _entries(table: Mapping[str, object]) -> list[str]:
    return [f"{_toml(str(key))} = {_toml(value)}" for key, value in table.items() if value is not None]


def _toml(value: Any) -> str:
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.path.abspath(value)
    if isinstance(value, (str, bool)):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_entries(value)) + " }"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml, value)) + "]"
    raise RequestError(f"{value!r} cannot stand in a study; expected text, a number or a boolean")
