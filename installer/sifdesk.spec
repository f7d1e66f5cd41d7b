# PyInstaller's recipe for the one-folder build. build.py runs it on the installed wheel.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE = Path(SPECPATH)
WINDOWS = sys.platform == "win32"
ICON = str(HERE.parent / "build" / "icons" / "sifdesk.ico") if WINDOWS else None

# These import their parts by name, which PyInstaller cannot follow.
BY_NAME = (
    "sifdesk",
    "alembic",
    "holidays",
    "keyring.backends",
    "psycopg",
    "reportlab.graphics.barcode",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
    "stdnum",
)
UNUSED = re.compile(
    r"""plugins/(egldeviceintegrations|generic|networkinformation|tls|xcbglintegrations)/
      | plugins/wayland-graphics-integration
      | plugins/wayland-shell-integration/lib(fullscreen|ivi|qt)-shell
      | plugins/imageformats/(lib)?q(icns|pdf|tga|tiff|wbmp|webp)
      | plugins/\w+/(lib)?q(eglfs|gtk3|linuxfb|minimalegl|vkkhrdisplay|vnc|tvirtualkeyboard)
      | Qt6(EglF|OpenGL|Qml|Quick|VirtualKeyboard) | opengl32sw
      | PySide6/(Qt/)?translations/(?!qtbase_fr)
      | reportlab/fonts/
      | ^(api-ms-win-|ucrtbase)  # part of Windows 10""",
    re.VERBOSE,
)


def wanted(entries):
    return [entry for entry in entries if not UNUSED.search(Path(entry[0]).as_posix())]


found = Analysis(
    [str(HERE / "launcher.py")],
    hiddenimports=[
        "_rl_accel",
        *(
            module
            for package in BY_NAME
            for module in collect_submodules(package, lambda name: ".testing" not in name)
        ),
    ],
    datas=[
        *collect_data_files("sifdesk"),
        *collect_data_files("stdnum", includes=["iban.dat"]),
        # Alembic reads the migrations as files.
        *collect_data_files("sifdesk.store.migrations", True, includes=["**/*.py"]),
    ],
    excludes=["pillow_heif", "pkg_resources", "readline", "setuptools", "tkinter"],
)
# The system's own libraries get its security updates, and match its printers and display.
found.exclude_system_libraries(["libpython*"])

modules = PYZ(found.pure)
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("sifdesk", True), ("sifdesk-window", False))
    if console or WINDOWS  # where a program either always has a console, or never
]
COLLECT(*programs, wanted(found.binaries), wanted(found.datas), name="sifdesk")
