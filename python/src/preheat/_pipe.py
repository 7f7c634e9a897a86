"""One `preheat pipe` process: a line of JSON in, a line out."""

from __future__ import annotations

import json
import logging
import math
import os
import subprocess
import threading
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from . import _launcher
from ._errors import PreheatError, ProcessError, RequestError

_LOG = logging.getLogger("preheat")
_LINES_KEPT = 20
_GRACE_SECONDS = 2


class Pipe:
    """Any thread may call, one at a time."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._process = _launcher.start(["pipe", *arguments])
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._requests, self._replies, self._notes = self._process.stdin, self._process.stdout, self._process.stderr
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self._unanswered = 0
        self._closed = False
        self._said: deque[str] = deque(maxlen=_LINES_KEPT)
        self._listener = threading.Thread(target=self._listen, name="preheat-notes", daemon=True)
        self._listener.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def call(self, op: str, **fields: object) -> dict[str, Any]:
        if os.getpid() != self._owner:
            raise ProcessError("this study was opened before a fork; open it again in each process")
        request = json.dumps(_plain({"op": op, **fields})).encode() + b"\n"
        with self._lock:
            if self._closed:
                raise self._ended()
            try:
                self._requests.write(request)
                self._unanswered += 1
                self._requests.flush()
                line = self._last_reply()
            except (OSError, ValueError):  # The latter if another thread has closed the pipe.
                line = b""
            if not line.endswith(b"\n"):
                raise self._ended()
        reply: dict[str, Any] = json.loads(line)
        if "error" in reply:
            raise RequestError(reply["error"])
        return reply

    def close(self) -> None:
        """Ends the process. Nothing is lost by force, as a result is on disk before its reply is sent."""
        if self._closed or os.getpid() != self._owner:
            return
        self._closed = True
        try:
            if not self._unanswered:
                with suppress(OSError, subprocess.TimeoutExpired):
                    self._requests.close()
                    self._process.wait(_GRACE_SECONDS)
        finally:
            _launcher.kill(self._process)
            for stream in (self._requests, self._replies):
                with suppress(OSError):
                    stream.close()
        if threading.current_thread() is not self._listener:
            self._listener.join(_GRACE_SECONDS)

    def _last_reply(self) -> bytes:
        """Passes over replies to calls that were interrupted, and whatever else Java was told to print."""
        while True:
            line = self._replies.readline()
            if line.startswith(b"{"):
                self._unanswered -= 1
                if not self._unanswered:
                    return line
            elif line:
                self._note(line)
            else:
                return line

    def _listen(self) -> None:
        # Unbuffered, because a forked child would wait for ever on the lock of a buffer that is being read.
        with self._notes, open(self._notes.fileno(), "rb", buffering=0, closefd=False) as notes:
            for line in notes:
                self._note(line)

    def _note(self, line: bytes) -> None:
        text = line.decode(errors="replace").rstrip()
        self._said.append(text)
        if text and not text.startswith("error: "):
            _LOG.warning("%s", text)

    def _ended(self) -> PreheatError:
        if self._closed:
            return ProcessError("the study is closed")
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        _launcher.kill(self._process)
        self._listener.join(_GRACE_SECONDS)
        return _launcher.failure(self._process.returncode, list(self._said))


def _plain(value: Any) -> Any:
    """Unwraps NumPy's and PyTorch's scalars. What JSON has no number for goes as text, to be refused by name."""
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if hasattr(value, "item"):
        value = value.item()
    if value is None or isinstance(value, (str, int)):
        return value
    return float(value) if math.isfinite(value) else str(value)
