import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import preheat
from preheat import _launcher

OPEN = 'preheat.Study(parameters={"x": preheat.real(0, 1)}, goal="minimize", method="random")'


def open_study():
    return preheat.Study(parameters={"x": preheat.real(0, 1)}, goal="minimize", method="random")


def ends(pid):
    for _ in range(600):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z"):
                return True
        except (FileNotFoundError, ProcessLookupError):
            return True
        time.sleep(0.05)
    os.kill(pid, signal.SIGKILL)
    return False


def python(script):
    environment = {**os.environ, "PYTHONPATH": str(Path(preheat.__file__).parents[1]), "TMPDIR": os.getcwd()}
    command = [sys.executable, "-u", "-c", "import os, sys, preheat\n" + script]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True)


def test_a_killed_java_raises_a_clear_error_every_time():
    with open_study() as study:
        os.kill(study._pipe.pid, signal.SIGKILL)
        for _ in range(2):
            with pytest.raises(preheat.ProcessError, match="Java process was killed by signal 9"):
                study.ask()


def test_a_study_that_nothing_refers_to_ends_its_java():
    java = open_study()._pipe.pid
    assert ends(java)


def test_python_that_exits_without_closing_leaves_no_java_and_no_files():
    with python(f"study = {OPEN}; print(study._pipe.pid)") as process:
        java = int(process.stdout.readline())
    assert process.returncode == 0 and ends(java)
    assert not list(Path().glob("preheat-*/study.toml"))


def test_python_that_is_killed_leaves_no_java_though_a_fork_holds_the_pipe():
    script = f"""
study = {OPEN}
if os.fork() == 0:
    try:
        study.ask()
    except preheat.ProcessError as error:
        study.close()
        print(study._pipe.pid, error)
sys.stdin.read()
"""
    with python(script) as process:
        java, complaint = process.stdout.readline().split(" ", 1)
        assert "open it again in each process" in complaint
        assert Path(f"/proc/{java}/cmdline").read_bytes()
        process.kill()
        assert ends(int(java))


def test_the_reply_to_an_interrupted_call_is_not_taken_for_the_next():
    def interrupt(*_):
        raise KeyboardInterrupt

    with open_study() as study:
        os.kill(study._pipe.pid, signal.SIGSTOP)
        earlier = signal.signal(signal.SIGALRM, interrupt)
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            study.ask()
        signal.signal(signal.SIGALRM, earlier)
        os.kill(study._pipe.pid, signal.SIGCONT)
        assert len(study.status()["pending"]) == 1


def test_a_missing_java_says_what_to_install(monkeypatch):
    monkeypatch.setenv("JAVA_HOME", os.getcwd())
    with pytest.raises(preheat.NotInstalledError, match="install Java 17 or later"):
        open_study()


def test_the_product_is_found_by_the_variable_then_the_bundle_then_the_path(tmp_path, monkeypatch):
    for folder in ("named", "path"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "preheat").touch(0o755)
    monkeypatch.setenv("PREHEAT", "named/preheat")
    monkeypatch.setenv("PATH", str(tmp_path / "path"))
    monkeypatch.setattr(_launcher, "_BUNDLED", tmp_path)
    assert _launcher.find() == [str(tmp_path / "named/preheat")]
    monkeypatch.setenv("PREHEAT", "absent")
    with pytest.raises(preheat.NotInstalledError, match="PREHEAT is 'absent'"):
        _launcher.find()
    monkeypatch.delenv("PREHEAT")
    assert _launcher.find()[-1] == str(tmp_path / "preheat")
    monkeypatch.setattr(_launcher, "_BUNDLED", tmp_path / "none")
    assert _launcher.find() == [str(tmp_path / "path/preheat")]
    monkeypatch.setenv("PATH", "")
    with pytest.raises(preheat.NotInstalledError, match="install the release's wheel"):
        _launcher.find()
