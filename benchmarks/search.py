"""Times the window's two searches beside those of an earlier release, by processor time.

    python benchmarks/search.py CHECKOUT [--database FILE] [--runs 5]

CHECKOUT is the source of the earlier release, such as a `git worktree` of 845cf5d. That release
imports the island, unless --database names one that it made, and each release searches its own
copy. A search is timed from the typing until its results are painted.
"""

import argparse
import json
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from speed import HERE, Island, environment_in

# Release 845cf5d finds nobody by the last three: two misspelt names and a phone number.
WORDS = (
    *("hel", "helene ram", "0000777", "riviere", "H0000123", "F2022-0009", "nobody"),
    *("helenne ramsami", "ramgolam", "5754 1208"),
)


def search_in(database):
    """Return the seconds of each search, with whichever release is on the path."""
    from PySide6.QtCore import QEventLoop
    from PySide6.QtWidgets import QApplication

    from sifdesk.ui.shell import Window

    try:
        from sifdesk.office.core.office import Office
    except ImportError:
        from sifdesk.office.office import Office

    application = QApplication([])
    window = Window(Office(database))
    work = getattr(window, "context", None) or window.desk

    def timed(action, *arguments):
        began = time.process_time()
        action(*arguments)
        for _pass in range(2):  # painting may ask for more rows
            application.processEvents()
            while not work.is_idle:
                application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        return time.process_time() - began

    def each_word(name, search):
        turns = ("first", "again")  # the first includes loading libraries and building indexes
        return {f"{name}, {turn}: {one}": timed(search, one) for turn in turns for one in WORDS}

    timed(window.show)
    timed(window.go, "planters")
    while timed(time.sleep, 0.3) > 0.01:  # Today's work in the background must not be counted
        pass
    listed = each_word("Planters", window.current.table.rows.search)
    timed(window.workspace.find_anything)
    found = each_word("Ctrl+K", application.activeModalWidget().box.setText)
    window.close()
    return listed | found


def report(before, now):
    print(f"{'':34}{'release':>10}{'now':>10}")
    for search in dict.fromkeys(name.partition(":")[0] for name in now):
        names = [name for name in now if name.startswith(search)]
        lines = [(name, median(before[name]), median(now[name])) for name in names]
        lines.append((f"{search}: all together", *map(sum, list(zip(*lines, strict=True))[1:])))
        for name, old, new in lines:
            print(f"{name:34}{1000 * old:7.1f} ms{1000 * new:7.1f} ms{new / old:6.1f} ×")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--database", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    asked = parser.parse_args()
    with TemporaryDirectory() as temporary:
        folder, sources = Path(temporary), (asked.checkout.resolve(), HERE.parent)

        def run(source, *arguments):
            environment = environment_in(folder) | {"PYTHONPATH": str(source)}
            command = [sys.executable, *arguments]
            return subprocess.check_output(command, env=environment, cwd=source)

        island = asked.database or folder / "island.sifdesk"
        if not asked.database:
            run(sources[0], "-m", "sifdesk", "--db", island, "import", Island(folder, 12_000).books)
        copies = [shutil.copyfile(island, folder / f"{at}.sifdesk") for at in range(2)]
        seconds = defaultdict(list), defaultdict(list)
        for _run in range(asked.runs):
            for source, copy, times in zip(sources, copies, seconds, strict=True):
                for name, took in json.loads(
                    run(source, HERE / "search.py", "--job", copy)
                ).items():
                    times[name].append(took)
    report(*seconds)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--job"]:
        print(json.dumps(search_in(sys.argv[2])))
    else:
        main()
