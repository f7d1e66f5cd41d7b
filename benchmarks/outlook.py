"""Times 10,000 paths of 30 years beside the plain load, as whole processes, with their memory.

python benchmarks/outlook.py [--planters 12000] [--runs 3]
"""

import argparse
from compileall import compile_dir
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from speed import HERE, YEAR, Island

JOBS = {
    "outlook": (),
    "with trends": ("--area-trend", "-2", "--price-trend", "3"),
}


def write_history(file):
    """Sixty invented harvests, of which one in six is bad."""
    random = Random(1)
    rows = (
        f"{year},{random.randint(55, 80) if year % 6 == 0 else random.randint(81, 108)}\n"
        for year in range(1960, 2020)
    )
    file.write_text("year,harvest_pct\n" + "".join(rows), "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--runs", type=int, default=3)
    asked = parser.parse_args()
    compile_dir(HERE.parent / "sifdesk", quiet=1)
    with TemporaryDirectory() as name:
        folder = Path(name)
        island, history = Island(folder / "island", asked.planters), folder / "history.csv"
        sifdesk = ("-m", "sifdesk", "--db", folder / "island.sifdesk")
        island.run("", *sifdesk, "import", island.books)
        island.run("", *sifdesk, "assess", YEAR, "--out", folder)
        island.run("", *sifdesk, "approve", YEAR, "--accept", "a benchmark")
        write_history(history)
        outlook = ("outlook", YEAR, "--history", history, "--out", folder, "--lost-value-pct", 74)
        for run in range(asked.runs):
            plain = folder / f"plain-{run}.sqlite"
            island.run("plain load", HERE / "speed_jobs.py", "plain_load", island.books, plain)
            for job, flags in JOBS.items():
                island.run(job, *sifdesk, *outlook, "--years", 30, "--paths", 10_000, *flags)
        for job in ("plain load", *JOBS):
            seconds = island.time_of(job)
            ratio = seconds / island.time_of("plain load")
            print(f"{job:12}{seconds:7.2f} s{ratio:6.2f} ×{island.megabytes[job]:6} MB")


if __name__ == "__main__":
    main()
