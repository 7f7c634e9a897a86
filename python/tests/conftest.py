import os
import subprocess
from pathlib import Path

import optuna
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def product():
    """Uses this checkout's launcher, unless PREHEAT names another."""
    os.environ.setdefault("PREHEAT", str(ROOT / "preheat"))
    os.environ.setdefault("PREHEAT_JAVA_OPTS", "-XX:TieredStopAtLevel=1")  # These processes are short.
    subprocess.run([os.environ["PREHEAT"], "--version"], check=True)  # Builds, if need be.
    optuna.logging.set_verbosity(optuna.logging.ERROR)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
