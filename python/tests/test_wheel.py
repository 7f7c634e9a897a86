import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_a_wheel_built_from_the_checkout_runs_the_example_with_its_own_jars():
    environment = {name: value for name, value in os.environ.items() if name != "PREHEAT"}
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation", "--no-deps"]
    subprocess.run([*pip, "--target", "site", ROOT / "python"], check=True)

    def output(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, env={**environment, "PYTHONPATH": "site"}, text=True)

    [version] = [found.stem for found in Path("site").glob("*.dist-info")]
    assert output("-m", "preheat", "--version").split() == version.split("-")
    printed = output(ROOT / "examples/python/digits.py", "--seeds=1", "--trials=2", "--past-trials=8")
    assert "mean after 2 trials: Preheat " in printed
