"""A study, open for asking and telling."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, SupportsFloat, Union, overload

from . import _history, _study_file
from ._errors import RequestError, SpaceUsedUpError
from ._pipe import Pipe
from ._replies import Best, FrontPoint, Trial, parse

Goal = Literal["maximize", "minimize"]
Outcomes = Union[SupportsFloat, Mapping[str, SupportsFloat]]
Evaluated = Union[Trial, int, Mapping[str, Any]]


class Study:
    """One task of a study, with its model in a Java process. Threads may share it.

    The process ends with `close`, with a `with` block, or with Python. Its notes, such as on rows of history that were
    skipped, go to the logger "preheat".

    Args:
        file: The study file. With `parameters` it is written, and trials and frames are stored beside it. With
            no file, they last until the study is closed.
        task: The task to work on. The others are its history.
        history: Paths, globs and pandas frames, besides those that the file names.
        parameters: Each from `real`, `integer`, `choice` or `ordinal`, or a dict with a study file's keys.
        objective: The name of the result, and of its column in history. It is "value" by default.
        settings: Other keys of a study file, such as `objectives`, `limits`, `cost`, `constraints` and `columns`.
    """

    def __init__(
        self,
        file: str | os.PathLike[str] | None = None,
        *,
        task: str | None = None,
        seed: int | None = None,
        method: str | None = None,
        engine: str | None = None,
        history: _history.Source | Iterable[_history.Source] | None = None,
        parameters: Mapping[str, Mapping[str, object]] | None = None,
        objective: str | None = None,
        goal: Goal | None = None,
        **settings: object,
    ) -> None:
        if parameters is None and (file is None or objective or goal or settings):
            raise TypeError("a study needs either a file, which has all its settings, or `parameters`")
        folder = Path(tempfile.mkdtemp(prefix="preheat-"))
        pipes: list[Pipe] = []
        self._release = weakref.finalize(self, _release, pipes, folder, os.getpid())
        try:
            path = folder / "study.toml" if file is None else Path(_history.absolute(file))
            options = {"task": task, "seed": seed, "method": method, "engine": engine}
            arguments = [f"--{name}={value}" for name, value in options.items() if value is not None]
            if parameters is None:
                arguments += [f"--history={entry}" for entry in _history.paths(_history.listed(history), folder)]
            else:
                _study_file.require_replaceable(path)
                if "objectives" not in settings:
                    objective = objective or "value"
                if isinstance(candidates := settings.get("candidates"), str):
                    settings["candidates"] = _history.absolute(candidates)
                settings["history"] = _history.paths(_history.listed(history), path.with_suffix(".frames")) or None
                _study_file.write(path, {"objective": objective, "goal": goal, "task": task, **settings}, parameters)
            self._pipe = Pipe([str(path), *arguments])
            pipes.append(self._pipe)
            self.status()  # A bad study or history is refused here, and not at some later call.
        except BaseException:
            self.close()
            raise

    @overload
    def ask(self) -> Trial:
        ...

    @overload
    def ask(self, n: int) -> list[Trial]:
        ...

    def ask(self, n: int | None = None) -> Trial | list[Trial]:
        """Returns the next trial, or a list of `n`, which is shorter if a finite space is used up."""
        trials = [parse(Trial, trial) for trial in self._pipe.call("ask", n=n)["trials"]]
        if n is None and not trials:
            raise SpaceUsedUpError("every point of the space has been tried, or is pending")
        return trials[0] if n is None else trials

    def tell(
        self, trial: Evaluated, value: Outcomes, variance: Outcomes | None = None, *, replace: bool = False
    ) -> None:
        """Stores a result, which is on disk when this returns.

        Args:
            trial: A trial, its id, or the parameters of a setting that was not asked for.
            value: A number, or a dict with each outcome.
            variance: That of the value's noise, in the same form. Without it, the noise is learned.
            replace: Whether this corrects a finished trial.
        """
        result = {
            "values" if isinstance(value, Mapping) else "value": value,
            "variances" if isinstance(variance, Mapping) else "variance": variance,
        }
        self._pipe.call("tell", **_named(trial), **result, replace=replace)

    def fail(self, trial: Evaluated) -> None:
        """Stores that a trial gave no result. Later suggestions keep away from it."""
        self._pipe.call("tell", **_named(trial), failed=True)

    def track(self, params: Mapping[str, Any]) -> Trial:
        """Returns a pending trial for a setting that is being evaluated without having been asked for."""
        return parse(Trial, self._pipe.call("track", params=params)["trials"][0])

    def forget(self, trial: Trial | int) -> None:
        """Takes a trial, pending or finished, out of the model."""
        self._pipe.call("forget", **_named(trial))

    def best(self, context: Mapping[str, Any] | None = None) -> Best:
        """Returns the setting that the model expects to be best, given the values of any context parameters."""
        reply = self._pipe.call("best", context=context)
        if "front" in reply:
            raise RequestError("with several objectives no one setting is best; call front()")
        return parse(Best, reply)

    def front(self) -> list[FrontPoint]:
        """Returns the best trade-offs between several objectives."""
        reply = self._pipe.call("best")
        if "front" not in reply:
            raise RequestError("with one objective there is no front; call best()")
        return [parse(FrontPoint, point) for point in reply["front"]]

    def status(self) -> dict[str, Any]:
        """Returns the stored tasks and the pending trials, as `preheat status --json` has them."""
        return self._pipe.call("status")

    def close(self) -> None:
        """Ends the Java process. Closing again does nothing."""
        self._release()

    def __enter__(self) -> Study:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


def _named(trial: Evaluated) -> dict[str, object]:
    if isinstance(trial, Mapping):
        return {"params": trial}
    return {"id": trial.id if isinstance(trial, Trial) else trial}


def _release(pipes: Sequence[Pipe], folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # A forked child must leave its parent's study alone.
        for pipe in pipes:
            pipe.close()
        shutil.rmtree(folder, ignore_errors=True)
