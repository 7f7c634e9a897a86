"""Optuna's distributions as Preheat's parameters, and values carried between the two."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Union

from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from .._parameters import choice, integer, real

Cell = Union[str, float]
"""A value as Preheat has it: a number, or the label of a category."""


@dataclass(frozen=True)
class Numbers:
    low: float
    high: float
    whole: bool
    log: bool = False
    step: float | None = None

    def declaration(self) -> dict[str, object]:
        if self.whole:
            return integer(int(self.low), int(self.high), log=self.log, step=int(self.step) if self.step else None)
        return real(self.low, self.high, log=self.log, step=self.step)

    def is_single(self) -> bool:
        return self.low == self.high

    def cells(self, most: int) -> Sequence[Cell]:
        """Returns every value if they are whole and no more than `most`, and otherwise none."""
        values = range(int(self.low), int(self.high) + 1, int(self.step or 1)) if self.whole else range(0)
        return values if len(values[: most + 1]) <= most else ()

    def holds(self, cell: Cell) -> bool:
        return not isinstance(cell, str) and self.nearest(cell) == cell

    def middle(self) -> Cell:
        return self._snap(math.sqrt(self.low * self.high) if self.log else (self.low + self.high) / 2)

    def nearest(self, cell: Cell) -> Cell | None:
        number = _number(cell)
        return None if number is None else self._snap(number)

    def _snap(self, number: float) -> float:
        number = min(max(number, self.low), self.high)
        if self.step:
            steps = round((number - self.low) / self.step)
            # In decimal, three steps of 0.1 are 0.3.
            number = min(float(Decimal(str(self.low)) + steps * Decimal(str(self.step))), self.high)
        return round(number) if self.whole else float(number)


@dataclass(frozen=True)
class Categories:
    labels: tuple[str, ...]

    def declaration(self) -> dict[str, object]:
        return choice(self.labels)

    def is_single(self) -> bool:
        return len(self.labels) == 1

    def cells(self, most: int) -> Sequence[Cell]:
        return self.labels

    def holds(self, cell: Cell) -> bool:
        return cell in self.labels

    def middle(self) -> Cell:
        return self.labels[0]

    def nearest(self, cell: Cell) -> Cell | None:
        """Files spell True as true, and give categories that are numbers as a range."""
        number = _number(cell)
        matches = [label for label in self.labels if label == cell]
        matches += [label for label in self.labels if label.lower() == str(cell).lower()]
        if number is not None:
            distances = {label: abs(other - number) for label in self.labels if (other := _number(label)) is not None}
            matches += sorted(distances, key=distances.__getitem__)
        return matches[0] if matches else None


Range = Union[Numbers, Categories]


def of_distribution(distribution: BaseDistribution) -> Range:
    if isinstance(distribution, CategoricalDistribution):
        return Categories(tuple(dict.fromkeys(_labels(distribution))))
    if isinstance(distribution, IntDistribution):
        step = distribution.step if distribution.step > 1 else None
        return Numbers(distribution.low, distribution.high, True, distribution.log, step)
    if isinstance(distribution, FloatDistribution):
        return Numbers(distribution.low, distribution.high, False, distribution.log, distribution.step)
    raise TypeError(f"PreheatSampler does not know {distribution!r}")


def of_declaration(table: Mapping[str, Any]) -> Range:
    """Reads a parameter of a study file."""
    values, log = table.get("values"), table.get("log", False)
    if values is None:
        return Numbers(table["min"], table["max"], table["type"] == "int", log, table.get("step"))
    if table["type"] == "ordinal" and not isinstance(values[0], str):
        return Numbers(min(values), max(values), all(isinstance(value, int) for value in values), log)
    return Categories(tuple(map(str, values)))


def hull(first: Range, second: Range) -> Range:
    """Returns a range that holds both. One study may move a number's bounds, but not its kind or its categories."""
    if first == second or not (isinstance(first, Numbers) and isinstance(second, Numbers)):
        return second
    step = first.step if first.step == second.step else None
    if step and abs(math.remainder(first.low - second.low, step)) > 1e-9 * step:
        step = None
    return Numbers(min(first.low, second.low), max(first.high, second.high), second.whole, second.log, step)


def to_cell(distribution: BaseDistribution, value: Any) -> Cell:
    internal = distribution.to_internal_repr(value)
    if isinstance(distribution, CategoricalDistribution):
        return _labels(distribution)[int(internal)]
    return round(internal) if isinstance(distribution, IntDistribution) else internal


def to_value(distribution: BaseDistribution, cell: Cell) -> Any:
    if isinstance(distribution, CategoricalDistribution):
        return distribution.choices[_labels(distribution).index(str(cell))]
    return cell


def _labels(distribution: CategoricalDistribution) -> list[str]:
    """Labels each category as Optuna's tables do, unless that is blank or fits two of them, as with 1 and "1"."""
    texts = [str(value) for value in distribution.choices]
    return [
        text if text and text == text.strip() and texts.count(text) == 1 else repr(value)
        for text, value in zip(texts, distribution.choices)
    ]


def _number(cell: Cell) -> float | None:
    try:
        number = float(cell) if isinstance(cell, str) else cell
    except ValueError:
        return None
    return number if math.isfinite(number) else None
