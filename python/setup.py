"""Puts the product, laid out as in a release archive, inside the package."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "cli" / "src" / "main" / "dist"
TARGET = ROOT / "cli" / "target"


def build_jars() -> bool:
    """Returns whether there are jars. Maven's release build has made them already, and says so."""
    if os.environ.get("PREHEAT_JARS_BUILT"):
        return True
    maven = shutil.which("mvn")
    if maven is None or not DIST.is_dir():
        return False
    options = ["--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip"]
    subprocess.run([maven, *options, "-pl", "cli", "-am", "package"], cwd=ROOT, check=True)
    return True


def lay_out(product: Path, version: str) -> None:
    for folder, files in {
        "bin": [DIST / "preheat", DIST / "preheat.cmd"],
        "lib": [DIST / "environment.sh", *DIST.glob("*.options"), *(TARGET / "lib").glob("*.jar")],
        ".": [ROOT / "LICENSE"],
    }.items():
        (product / folder).mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copy(file, product / folder)
    shutil.copy(TARGET / f"preheat-cli-{version}.jar", product / "lib" / "preheat.jar")
    batch = product / "bin" / "preheat.cmd"
    batch.write_bytes(b"\r\n".join(batch.read_bytes().splitlines()) + b"\r\n")


class BuildWithJars(build_py):  # type: ignore[misc]
    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "preheat"), ignore_errors=True)
        super().run()
        if build_jars():
            lay_out(Path(self.build_lib, "preheat", "_product"), self.distribution.get_version())
        else:
            self.warn("without Maven and a checkout there are no jars to bundle; set PREHEAT to a release's launcher")


setup(cmdclass={"build_py": BuildWithJars})
