"""Parameters given in code. Each is the table that a study file would have, and `more` takes its other keys."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Union

Value = Union[str, int, float, bool]


def real(low: float, high: float, *, log: bool = False, step: float | None = None, **more: object) -> dict[str, object]:
    """A number from `low` to `high`, both included."""
    return {"type": "real", "min": low, "max": high, "log": log, "step": step, **more}


def integer(low: int, high: int, *, log: bool = False, step: int | None = None, **more: object) -> dict[str, object]:
    """A whole number from `low` to `high`, both included."""
    return {"type": "int", "min": low, "max": high, "log": log, "step": step, **more}


def choice(values: Iterable[Value], **more: object) -> dict[str, object]:
    """One of some values that have no order."""
    return {"type": "choice", "values": list(values), **more}


def ordinal(values: Iterable[Value], **more: object) -> dict[str, object]:
    """One of some numbers, or of some texts in order."""
    return {"type": "ordinal", "values": list(values), **more}
