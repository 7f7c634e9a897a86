"""What a study returns. A parameter that is inactive is absent from `params`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar


@dataclass(frozen=True)
class Trial:
    """A setting to evaluate."""

    id: int
    params: dict[str, Any] = field(hash=False)


@dataclass(frozen=True)
class Best:
    """The recommended setting, with the model's mean and standard deviation of the objective there."""

    params: dict[str, Any]
    mean: float
    sd: float
    trust: dict[str, float] = field(default_factory=dict)
    """Each past task's share in the predictions."""
    means: dict[str, float] = field(default_factory=dict)
    """Each outcome's mean, if the study has limits or a cost."""
    feasible: float = 1.0
    """The probability that all limits hold."""


@dataclass(frozen=True)
class FrontPoint:
    """A setting that no other is expected to beat in every objective."""

    params: dict[str, Any]
    means: dict[str, float]
    sds: dict[str, float]
    feasible: float = 1.0


_Reply = TypeVar("_Reply", Trial, Best, FrontPoint)


def parse(kind: type[_Reply], reply: Mapping[str, Any]) -> _Reply:
    """Passes over fields that a later release of the product has added."""
    return kind(**{known.name: reply[known.name] for known in fields(kind) if known.name in reply})
