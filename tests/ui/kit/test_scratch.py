import subprocess
import sys
import tempfile

from sifdesk.ui.kit.scratch import Scratch, clear_after_crashes
from tests.helpers import ROOT

CRASH = """
import os, sys, tempfile
from sifdesk.ui.kit.scratch import Scratch
tempfile.tempdir = sys.argv[1]
scratch = Scratch()
(scratch.new_folder() / "left.pdf").touch()
os._exit(0)
"""


def test_letters_that_a_crash_left_are_deleted_and_those_on_view_are_not(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    subprocess.run([sys.executable, "-c", CRASH, tmp_path], cwd=ROOT, check=True)
    scratch = Scratch()
    (scratch.new_folder() / "on view.pdf").touch()
    assert len(list(tmp_path.rglob("*.pdf"))) == 2
    clear_after_crashes()
    assert [path.name for path in tmp_path.rglob("*.pdf")] == ["on view.pdf"]
    scratch.close()
    assert list(tmp_path.iterdir()) == []
