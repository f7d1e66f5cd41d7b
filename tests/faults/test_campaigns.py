"""A quick share of the trials in docs/developer/testing.md, each in a process of its own."""

import subprocess
import sys

import pytest

from tests.helpers import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and Linux's limits")


def printed(script, *arguments):
    line = [sys.executable, "-m", f"benchmarks.{script}", *arguments]
    ran = subprocess.run(line, cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout.splitlines()


def test_a_kill_or_a_full_disk_leaves_each_kind_of_work_undone_or_whole():
    work = ["Import", "Approval", "Payment", "Bundle", "Restore", "Creation", "A later", "Encrypt"]
    lines = printed("faults", "--runs=8", "--planters=6", "--only", *work)
    _heading, *rows = (line.split(" | ") for line in lines)
    assert [(row[1], row[-1]) for row in rows] == [("1", "1")] * 8


def test_each_limit_refuses_under_a_cap_on_memory_and_time():
    assert sum("refused" in line for line in printed("limits")) >= 27
