import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import PurePosixPath
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

from installer import carried, icons, notices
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
        ("sqlcipher3", "SQLCipher", "BSD-3-Clause"),
        ("numpy", "OpenBLAS", "BSD-3-Clause"),
    ],
)
def test_the_licences_name_the_libraries_inside_a_package(package, library, licence):
    text = notices.notices([distribution(package)])
    assert re.search(rf"^    {library}( [\d.]+)?: {licence}$", text, re.MULTILINE)


def test_the_licences_have_qts_own_list_and_notices_that_lie_among_a_packages_files():
    text = notices.notices(map(distribution, ("PySide6_Essentials", "reportlab", "pillow")))
    assert re.search(
        r"^    pyside6qml [\d.]+: .*OR LGPL-3.0-only.*\n.*The Qt Company", text, re.M | re.I
    )
    assert "Bitstream" in text
    assert "OpenStreetMap" in text


def test_all_that_sifdesk_needs_may_be_passed_on_with_the_libraries_in_its_wheels():
    packages = notices.needed_by("sifdesk")
    files = [file for package in packages for file in package.files if ".libs/" in file.as_posix()]
    assert notices.faults(packages, files) == []


def test_a_library_that_is_not_listed_stops_the_build():
    files = ["libQt6Core.so.6", "libQt6VirtualKeyboard.so.6", "pyproj.libs/proj_9-c6.dll", "x.DLL"]
    packages = [distribution("PySide6_Essentials"), distribution("pyproj")]
    assert notices.faults(packages, map(PurePosixPath, files)) == [
        "libQt6VirtualKeyboard.so.6 is not in installer/carried.toml.",
        "x.DLL is not in installer/carried.toml.",
    ]


def test_a_package_under_the_gpl_alone_stops_the_build():
    assert notices.faults([distribution("beancount")], []) == ["beancount is under the GPL alone."]


@pytest.mark.parametrize(
    ("licence", "gpl_alone", "lacks_text"),
    [
        ("GPL-2.0-only OR LGPL-3.0-only", False, False),
        ("GPL-3.0-or-later WITH GCC-exception-3.1", False, False),
        ("(MIT OR Apache-2.0) AND AGPL-3.0-only", True, True),
        ("Unlicense OR MIT", False, False),
        ("MIT AND Sleepycat", False, True),
    ],
)
def test_a_choice_of_licences_needs_only_one_that_will_do(licence, gpl_alone, lacks_text):
    assert (carried.is_gpl_alone(licence), carried.lacks_text(licence)) == (gpl_alone, lacks_text)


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
