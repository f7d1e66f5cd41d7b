"""Sets sifdesk up in .venv beside this folder, and runs it.

python installer/start.py [ARGUMENTS]     sifdesk itself, such as `demo`
python installer/start.py --test [ARGS]   the tests
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
ON_EVERY_CORE = ("-n", "auto", "--dist", "worksteal")


def install(extras: str) -> None:
    """Only when what is asked for has changed, so that later starts need no network."""
    pins = ROOT / "constraints.txt"
    asked = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + pins.read_bytes()).hexdigest()
    done, stamp = HOME / f"installed{extras}", f"{ROOT} {asked}"
    if done.exists() and done.read_text("utf-8") == stamp:
        return
    print("Installing sifdesk and what it needs into .venv; this takes a minute.", flush=True)
    if not any(HOME.glob("installed*")):
        venv.create(HOME, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Given relative paths, pip is not troubled by spaces in the folder's name.
    if subprocess.call([*pip, "-c", pins.name, "-e", f".{extras}"], cwd=ROOT):
        sys.exit("The installation failed; see the messages above.")
    done.write_text(stamp, "utf-8")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before anything checks the version
        sys.exit("sifdesk needs Python 3.11 or later.")
    if arguments[:1] == ["--test"]:
        install("[test]")
        return subprocess.call([PYTHON, "-m", "pytest", *ON_EVERY_CORE, *arguments[1:]], cwd=ROOT)
    install("")
    return subprocess.call([PYTHON, "-m", "sifdesk", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
