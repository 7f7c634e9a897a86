"""`python -m preheat` is the `preheat` command, for those who have only the wheel."""

import os
import subprocess
import sys

from ._errors import NotInstalledError
from ._launcher import find

try:
    command = [*find(), *sys.argv[1:]]
except NotInstalledError as error:
    sys.exit(f"error: {error}")
if sys.platform == "win32":
    sys.exit(subprocess.call(command))
os.execv(command[0], command)
