import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

from installer import icons, notices
from tests.helpers import ROOT


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (built,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    return ZipFile(built)


@pytest.mark.parametrize("folder", ["resources", "forms", "docs", "sifdesk"])
def test_the_wheel_holds_every_file(wheel, folder):
    files = [f for f in (ROOT / folder).rglob("*") if f.is_file() and "__pycache__" not in f.parts]
    names = {"sifdesk/" + f.relative_to(ROOT).as_posix().removeprefix("sifdesk/") for f in files}
    assert names
    assert names - set(wheel.namelist()) == set()


def test_the_wheel_finds_its_files_away_from_the_checkout(wheel, tmp_path):
    wheel.extractall(tmp_path)
    code = "from sifdesk.shipped import *; print(RESOURCES, FORMS, DOCS, sep='\\n')"
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    package = tmp_path / "sifdesk"
    assert found.splitlines() == [str(package / name) for name in ("resources", "forms", "docs")]


def test_the_licences_reach_what_a_package_needs_in_turn():
    text = notices.notices(notices.needed_by("alembic"))
    assert f"MarkupSafe {distribution('MarkupSafe').version}: BSD-3-Clause" in text  # through Mako
    assert "Redistribution and use in source and binary forms" in text
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text
    assert "SIL OPEN FONT LICENSE" in text.upper()


def test_a_package_that_got_into_the_build_by_chance_is_named():
    modules = ["json", "sifdesk.cli", "mako.template", "pluggy._hooks"]
    assert notices.left_out(modules, notices.needed_by("alembic")) == ["pluggy"]


@pytest.mark.parametrize(
    ("package", "library", "licence"),
    [
        ("PySide6_Essentials", "PCRE2", "BSD-3-Clause"),
        ("PySide6_Pdf", "PDFium", "BSD-3-Clause"),
        ("babel", r"Unicode's locale data \(CLDR\)", "Unicode-3.0"),
        ("cryptography", "OpenSSL", "Apache-2.0"),
        ("cryptography", "asn1", "BSD-3-Clause"),
        ("python-calamine", "quick-xml", "MIT"),
    ],
)
def test_the_licences_name_the_libraries_inside_a_package(package, library, licence):
    text = notices.notices([distribution(package)])
    assert re.search(rf"^    {library}( [\d.]+)?: {licence}$", text, re.MULTILINE)


def test_the_licences_have_qts_own_list_and_notices_that_lie_among_a_packages_files():
    text = notices.notices(map(distribution, ("PySide6_Essentials", "reportlab", "pillow")))
    assert re.search(
        r"^    pyside6qml [\d.]+: .*OR LGPL-3.0-only.*The Qt Company", text, re.M | re.I
    )
    assert "Bitstream" in text
    assert "OpenStreetMap" in text


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_windows_installer_compiles_without_a_warning(tmp_path, qapp):
    icons.draw(tmp_path)
    (tmp_path / "a folder").mkdir()
    (tmp_path / "a folder" / "sifdesk.exe").write_text("a stand-in")
    given = {"FOLDER": "a folder", "ICON": "sifdesk.ico", "OUT": "sifdesk-setup.exe"}
    defines = [f"-D{name}={tmp_path / file}" for name, file in given.items()]
    script = ROOT / "installer" / "windows" / "sifdesk.nsi"
    options = ["-WX", "-INPUTCHARSET", "UTF8", "-DVERSION=1.0"]
    subprocess.run(["makensis", *options, *defines, script], check=True)
    assert (tmp_path / "sifdesk-setup.exe").read_bytes()[:2] == b"MZ"
