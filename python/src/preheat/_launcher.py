"""Finds the `preheat` command, starts it, and explains how it ended."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from ._errors import NotInstalledError, PreheatError, ProcessError, RequestError

_BUNDLED = Path(__file__).with_name("_product") / "bin"
_BAD_INPUT = 2


def find() -> list[str]:
    """Returns the command that `$PREHEAT` names, or else the bundled one, or else the one on the PATH."""
    named = os.environ.get("PREHEAT")
    if named:
        found = shutil.which(os.path.expanduser(named))
        if found is None:
            raise NotInstalledError(f"PREHEAT is {named!r}, which cannot be run; set it to a release's bin/preheat")
        return [os.path.abspath(found)]
    if _BUNDLED.is_dir():
        # Not every installer keeps a file's permission to be executed.
        return [str(_BUNDLED / "preheat.cmd")] if sys.platform == "win32" else ["/bin/sh", str(_BUNDLED / "preheat")]
    found = shutil.which("preheat")
    if found is None:
        raise NotInstalledError(
            "this copy of the package has no jars, and `preheat` is not on the PATH; install the release's wheel and"
            " Java 17 or later, or set PREHEAT to a release's bin/preheat"
        )
    return [found]


def start(arguments: Sequence[str]) -> subprocess.Popen[bytes]:
    """Starts the command in a session of its own, which Ctrl-C does not reach. It ends if this process does."""
    command = [*find(), *arguments]
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "PREHEAT_PARENT": str(os.getpid())},
            start_new_session=True,
        )
    except OSError as error:
        raise NotInstalledError(f"cannot start {command[0]}: {error.strerror}") from error


def kill(process: subprocess.Popen[bytes]) -> None:
    """Ends the command with all that it has started, since a launcher need not be Java itself."""
    if process.poll() is None:
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def run(arguments: Sequence[str]) -> None:
    """Runs a command for its effect."""
    with start(arguments) as process:
        try:
            said = process.communicate()[1]
        finally:
            kill(process)
    if process.returncode != 0:
        raise failure(process.returncode, said.decode(errors="replace").splitlines())


def failure(status: int, said: Iterable[str]) -> PreheatError:
    """Returns the error for a command that ended with this status and these last lines."""
    text = "\n".join(said)
    _, marked, cause = ("\n" + text).rpartition("\nerror: ")
    if marked and "install Java" in cause:
        return NotInstalledError(cause)
    if marked and status == _BAD_INPUT:
        return RequestError(cause)
    if status < 0:
        hint = ", perhaps for lack of memory" if -status == signal.SIGKILL else ""
        return ProcessError(f"Preheat's Java process was killed by signal {-status}{hint}; results told are stored")
    return ProcessError(f"Preheat's Java process ended with status {status}" + (f": {cause.strip()}" if text else ""))
