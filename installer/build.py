"""Builds sifdesk for the system that this runs on, into dist/.

python installer/build.py folder    the program and all it needs, in dist/sifdesk/
python installer/build.py deb       that folder as a Debian package
python installer/build.py windows   that folder as a Windows installer
"""

import argparse
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "sifdesk"
PROGRAM = FOLDER / ("sifdesk.exe" if os.name == "nt" else "sifdesk")
PYTHON = WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: str | Path) -> None:
    if subprocess.call(command, cwd=ROOT):
        sys.exit("The build failed; see the messages above.")


def find(tool: str, advice: str, folder: str | None = None) -> str:
    return shutil.which(tool) or shutil.which(tool, path=folder) or sys.exit(advice)


def freeze() -> None:
    """From the wheel, in an environment of its own, so that nothing else is shipped by chance."""
    if not PYTHON.exists():
        venv.create(WORK / "venv", with_pip=True)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    run(*pip, "-c", "constraints.txt", ".[postgresql,freeze]")
    run(PYTHON, HERE / "icons.py", WORK / "icons")
    places = ("--distpath", DIST, "--workpath", WORK / "frozen")
    run(PYTHON, "-P", "-m", "PyInstaller", "--noconfirm", *places, HERE / "sifdesk.spec")
    run(PYTHON, "-m", "installer.notices", PROGRAM)
    check_manual()
    try_out()


def check_manual() -> None:
    """Stop unless the frozen program has every page and picture that F1 can show."""
    shipped = FOLDER / "_internal" / "sifdesk" / "docs"
    for pattern in ("guide/**/*.md", "guide/images/**/*.png", "reference/*.md"):
        for file in (ROOT / "docs").glob(pattern):
            if not (shipped / file.relative_to(ROOT / "docs")).is_file():
                sys.exit(f"The frozen program lacks {file.relative_to(ROOT)}.")


def try_out() -> None:
    """The demo's letters need the migrations, the rates, the fonts, French and the barcodes."""
    with TemporaryDirectory() as home:
        unseen = os.environ | {"SIFDESK_HOME": home, "QT_QPA_PLATFORM": "offscreen"}
        demo = [PROGRAM, "demo"]
        failed = subprocess.call(demo, env=unseen, cwd=home, stdout=subprocess.DEVNULL)
        if failed or not any(Path(home).rglob("*.pdf")):
            sys.exit("The frozen program did not write the demo's letters.")


def version() -> str:
    asked = subprocess.check_output([PROGRAM, "--version"], text=True)
    return asked.split()[-1]


def folder() -> Path:
    freeze()
    return FOLDER


def deb() -> Path:
    find("dpkg-shlibdeps", "A .deb is built on Debian or Ubuntu, with dpkg-dev installed.")
    from deb import package

    freeze()
    return package(FOLDER, WORK / "icons", version(), WORK / "deb", DIST)


def windows() -> Path:
    if os.name != "nt":
        sys.exit("The Windows installer is built on Windows: PyInstaller cannot cross-compile.")
    usual = str(Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS")
    makensis = find("makensis", "Install NSIS 3, which makes the installer.", usual)
    freeze()
    release = version()
    out = DIST / f"sifdesk-{release}-setup.exe"
    given = {"VERSION": release, "FOLDER": FOLDER, "ICON": WORK / "icons/sifdesk.ico", "OUT": out}
    defines = (f"-D{name}={value}" for name, value in given.items())
    run(makensis, "-WX", "-INPUTCHARSET", "UTF8", *defines, HERE / "windows" / "sifdesk.nsi")
    return out


if __name__ == "__main__":
    targets = {"folder": folder, "deb": deb, "windows": windows}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("target", choices=targets)
    print("Built", targets[parser.parse_args().target]())
