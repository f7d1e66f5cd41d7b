"""Fuzz the readers with Atheris (pip install atheris): python -m benchmarks.fuzz [READER...].

A finding is an error other than a refusal, five seconds of work on one input, a process that
dies, or a file that Python opens for writing outside the reader's folder.
"""

import argparse
import os
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import deque
from functools import partial
from multiprocessing import RawArray
from pathlib import Path
from random import Random

import atheris

from benchmarks.mutations import altered, spoilt

with atheris.instrument_imports(include=["sifdesk"], exclude=["sifdesk.law", "sifdesk.store"]):
    from benchmarks.forking import ending, fork
    from benchmarks.readers import READERS, readers
    from sifdesk.errors import Refused

READ, REFUSED, FOUND = range(3)
PATIENCE = 5  # seconds of the processor
MOST_KEPT = 200  # failing inputs of one reader


class Finding(BaseException):
    """Not an Exception, which a reader might catch."""


def fuzz(name, every, folder, asked, counts):
    """An input's first byte chooses among the reader's kinds of input."""
    kinds, noticed = READERS[name], []
    seeds = [bytes([at]) + one for at, kind in enumerate(kinds) for one in every[kind].samples]
    lately_read = deque(seeds, maxlen=200)

    def find(what):
        noticed.append(what)  # a reader may turn even a BaseException into a refusal
        raise Finding(what)

    def too_slow(number, frame):
        find("too slow")

    def watch_writes(event, about):
        if (
            event == "open"
            and not isinstance(about[0], int)
            and about[2] & (os.O_WRONLY | os.O_RDWR)
        ):
            path = Path(os.fsdecode(about[0])).resolve()
            if not any(map(path.is_relative_to, (folder, asked.findings))):
                find(f"writes {path}")

    def attempt(given):
        if time.process_time() > asked.seconds:
            os._exit(0)
        kind, content = kinds[(given or b"\0")[0] % len(kinds)], given[1:]
        noticed.clear()
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
        try:
            counts[outcome(every[kind].read, given)] += 1
        except BaseException:
            counts[FOUND] += 1
            if counts[FOUND] <= MOST_KEPT:
                (kept := asked.findings / f"{kind}-{counts[FOUND]}").write_bytes(content)
                kept.with_suffix(".txt").write_text(traceback.format_exc(), errors="replace")
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def outcome(read, given):
        try:
            read(given[1:])
        except Refused as refusal:
            if noticed:
                raise Finding(*noticed) from refusal
            return REFUSED
        lately_read.append(given)
        return READ

    def mutate(given, longest, seed):
        random = Random(seed)
        (change,) = random.choices([altered, spoilt, None], [8, 1, 1])
        if change is altered or not given:
            given = random.choice(random.choice([seeds, lately_read, lately_read]))
        new = change(given[1:], random) if change else atheris.Mutate(given[1:], longest)
        return (given[:1] + new)[:longest]

    (corpus := folder / f"corpus-{name}").mkdir()
    for number, sample in enumerate(seeds):
        (corpus / str(number)).write_bytes(sample)
    os.dup2(os.open(asked.findings / f"{name}.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    signal.signal(signal.SIGVTALRM, too_slow)
    sys.dont_write_bytecode, tempfile.tempdir = True, str(folder)
    sys.addaudithook(watch_writes)
    options = [f"-seed={asked.seed}", "-max_len=40000", "-len_control=0"]
    options += ["-timeout=300", "-rss_limit_mb=2000", f"-artifact_prefix={asked.findings}/{name}-"]
    atheris.Setup([name, *options, str(corpus)], attempt, custom_mutator=mutate)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="READER", help=", ".join(READERS))
    parser.add_argument("--seconds", type=int, default=600, help="of the processor, for each")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--findings", type=Path, help="the folder for logs and failing inputs")
    asked, failed = parser.parse_args(), False
    asked.findings = Path(asked.findings or tempfile.mkdtemp(prefix="sifdesk-fuzz-")).resolve()
    asked.findings.mkdir(parents=True, exist_ok=True)
    if unknown := set(asked.names) - READERS.keys():
        parser.error(f"no such reader: {', '.join(unknown)}")
    warnings.simplefilter("ignore")
    print("Reader | Inputs | Read | Refused | Findings")
    with tempfile.TemporaryDirectory() as scratch, readers(Path(scratch).resolve()) as every:
        for name in asked.names or READERS:
            counts = RawArray("q", 3)
            died = ending(fork(partial(fuzz, name, every, Path(scratch).resolve(), asked, counts)))
            counts[FOUND] += bool(died)
            failed |= bool(counts[FOUND])
            print(name, *(f"{n:,}" for n in (sum(counts), *counts)), sep=" | ", flush=True)
    sys.exit(f"See {asked.findings}" if failed else 0)


if __name__ == "__main__":
    main()
