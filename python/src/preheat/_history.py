"""History as paths, which is how the product takes it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol, Union

from ._study_file import replacing


class Frame(Protocol):
    """A pandas frame, described so that pandas need not be installed."""

    @property
    def index(self) -> Any:
        ...

    def to_csv(self, path: Any, /, *, index: bool) -> Any:
        ...


Source = Union[str, "os.PathLike[str]", Frame]


def absolute(path: str | os.PathLike[str]) -> str:
    """Returns a path or a glob that means the same from any folder."""
    return os.path.abspath(os.path.expanduser(path))


def listed(history: Any) -> list[Any]:
    """Returns a source that stands alone as a list of one."""
    alone = isinstance(history, str) or hasattr(history, "to_csv") or not isinstance(history, Iterable)
    return [] if history is None else [history] if alone else list(history)


def paths(sources: Iterable[Source], folder: Path) -> list[str]:
    """Saves the frames in `folder`. Without a task column each is a task, and their names keep their order."""
    found = []
    for number, source in enumerate(sources, 1):
        if isinstance(source, (str, os.PathLike)):
            found.append(absolute(source))
        elif hasattr(source, "to_csv"):
            path = folder / f"frame-{number}.csv"
            with replacing(path) as new:
                source.to_csv(new, index=any(name is not None for name in source.index.names))
            found.append(str(path))
        else:
            raise TypeError(f"history has a {type(source).__name__}; expected a path or a pandas frame")
    return found
