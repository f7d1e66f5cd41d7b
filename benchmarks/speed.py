"""Times each job beside its baseline, as whole processes, and prints medians and ratios.

    python benchmarks/speed.py [--planters 12000] [--runs 3] [--ten-times]

The letters' baseline needs LibreOffice Writer (soffice); without it that row is left out.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from compileall import compile_dir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
YEAR, AREA = "2022", "Mon Loisir"  # the letters are one factory area's premium statements
BASELINES = {
    "import": "plain load",
    "assess": "plain load",
    "verify": "plain load",
    "letters": "Writer",
    "window": "empty window",
}


def environment_in(folder):
    return os.environ | {
        "QT_QPA_PLATFORM": "offscreen",
        "SIFDESK_HOME": str(folder / "home"),
        "PYTHONPATH": str(HERE.parent),
    }


class Island:
    def __init__(self, folder, planters):
        self.folder, self.books = folder, folder / "books"
        self.seconds, self.megabytes = defaultdict(list), defaultdict(int)
        self.processor = defaultdict(list)  # seconds
        self.run("", HERE / "make_books.py", self.books, "--planters", planters)

    def run(self, job, *arguments, program=(sys.executable,)):
        environment = environment_in(self.folder)
        began = time.perf_counter()
        with subprocess.Popen(
            [*program, *map(str, arguments)], env=environment, stdout=subprocess.PIPE
        ) as process:
            printed = process.stdout.read()
            _pid, status, usage = os.wait4(process.pid, 0)
            process.returncode = status
        if status:
            sys.exit(f"{arguments} failed")
        self.seconds[job].append(time.perf_counter() - began)
        self.processor[job].append(usage.ru_utime + usage.ru_stime)
        self.megabytes[job] = max(self.megabytes[job], usage.ru_maxrss // 1024)
        return printed

    def measure(self, with_writer):
        work = self.folder / "work"
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        database, jobs = work / "island.sifdesk", HERE / "speed_jobs.py"
        sifdesk = ("-m", "sifdesk", "--db", database)
        self.run("plain load", jobs, "plain_load", self.books, work / "plain.sqlite")
        self.run("import", *sifdesk, "import", self.books)
        self.run("assess", *sifdesk, "assess", YEAR, "--out", work)
        self.run("", *sifdesk, "approve", YEAR, "--accept", "a benchmark")
        self.run("verify", *sifdesk, "verify")
        self.run("", jobs, "decline_users", database)
        self.run("empty window", jobs, "empty_window")
        self.run("window", jobs, "window", database)
        if with_writer:
            self.run("", jobs, "like_pages", database, YEAR, AREA, work / "writer.fodt")
            writer = ("soffice", f"-env:UserInstallation={(self.folder / 'profile').as_uri()}")
            if not self.seconds["Writer"]:  # its first start makes its profile
                self.run("", "--headless", "--terminate_after_init", program=writer)
            converting = ("--headless", "--convert-to", "pdf", "--outdir", work)
            self.run("Writer", *converting, work / "writer.fodt", program=writer)
        batch = ("--kind", "premium-statement", "--area", AREA, "--one-file", "--out", work)
        self.run("letters", *sifdesk, "letters", YEAR, *batch)
        self.pages = {
            "letters": pages_of(work / f"{YEAR}-premium-statement.pdf"),
            "Writer": pages_of(work / "writer.pdf") if with_writer else 0,
        }

    def time_of(self, job):
        return median(self.seconds[job])


def pages_of(file):
    from pypdf import PdfReader

    return int(PdfReader(file).trailer["/Root"]["/Pages"]["/Count"])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--ten-times", action="store_true")
    asked = parser.parse_args()
    compile_dir(HERE.parent / "sifdesk", quiet=1)  # as installing does, and as the baselines are
    with TemporaryDirectory() as folder:
        island = Island(Path(folder) / "island", asked.planters)
        for _run in range(asked.runs):
            island.measure(with_writer=bool(shutil.which("soffice")))
        for job, baseline in BASELINES.items():
            if not island.seconds[baseline]:
                continue
            ours, theirs = island.time_of(job), island.time_of(baseline)
            if job in island.pages:
                ours, theirs = island.pages[job] / ours, island.pages[baseline] / theirs
            unit = "pages/s" if job in island.pages else "s"
            line = f"{job:9}{ours:8.2f} {unit:9}{baseline:13}{theirs:8.2f} {unit:8}"
            print(f"{line}{ours / theirs:6.2f} ×", flush=True)
        if asked.ten_times:
            larger = Island(Path(folder) / "larger", 10 * asked.planters)
            for _run in range(asked.runs):
                larger.measure(with_writer=False)
            compare(island, larger)


def compare(island, larger):
    print("\nTen times the island, against its own time")
    for job in ("plain load", *BASELINES):
        ours, before = larger.time_of(job), island.time_of(job)
        memory = f"{larger.megabytes[job]:6} MB" if job in BASELINES else ""
        print(f"{job:12}{before:8.3f} s{ours:9.3f} s{ours / before:6.1f} ×{memory}")


if __name__ == "__main__":
    main()
