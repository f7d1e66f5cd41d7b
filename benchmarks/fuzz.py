"""Fuzz the readers with Atheris (pip install atheris): python -m benchmarks.fuzz [READER...].

A finding is an error other than a refusal, five seconds of work on one input, a process that
dies, or a file that Python opens for writing outside the reader's folder.
"""

import argparse
import os
import signal
import sys
import tempfile
import traceback
import warnings
from contextlib import ExitStack
from functools import partial
from multiprocessing import RawArray
from pathlib import Path
from random import Random

import atheris

with atheris.instrument_imports(include=["sifdesk"], exclude=["sifdesk.law", "sifdesk.store"]):
    from benchmarks.forking import ending, fork
    from benchmarks.readers import NAMES, readers, spoilt
    from sifdesk.errors import Refused

READ, REFUSED, FOUND = range(3)
PATIENCE = 5  # seconds of the processor


class Finding(BaseException):
    """Not an Exception, which a reader might catch."""


def fuzz(name, reader, folder, asked, counts):
    seen = set()

    def too_slow(number, frame):
        raise Finding("too slow")

    def watch_writes(event, about):
        if (
            event == "open"
            and not isinstance(about[0], int)
            and about[2] & (os.O_WRONLY | os.O_RDWR)
        ):
            path = Path(os.fsdecode(about[0])).resolve()
            if not any(map(path.is_relative_to, (folder, asked.findings))):
                raise Finding(f"writes {path}")

    def attempt(content):
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
        try:
            reader.read(content)
            counts[READ] += 1
        except Refused:
            counts[REFUSED] += 1
        except BaseException as error:
            counts[FOUND] += 1
            frames = traceback.extract_tb(error.__traceback__)
            place = [(f.filename, f.lineno) for f in frames if "sifdesk" in f.filename][-1:]
            if (kind := (type(error), *place)) not in seen:
                seen.add(kind)
                (asked.findings / f"{name}-{len(seen)}").write_bytes(content)
                (asked.findings / f"{name}-{len(seen)}.txt").write_text(
                    traceback.format_exc(), errors="replace"
                )
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def mutate(content, longest, seed):
        random = Random(seed)
        if random.random() < 0.5:
            return atheris.Mutate(content, longest)
        return spoilt(content, random)[:longest]

    (corpus := folder / f"corpus-{name}").mkdir()
    for number, sample in enumerate(reader.samples):
        (corpus / str(number)).write_bytes(sample)
    os.dup2(os.open(asked.findings / f"{name}.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    signal.signal(signal.SIGVTALRM, too_slow)
    sys.dont_write_bytecode, tempfile.tempdir = True, str(folder)
    sys.addaudithook(watch_writes)
    options = [f"-max_total_time={asked.seconds}", f"-seed={asked.seed}", "-max_len=30000"]
    options += ["-timeout=60", "-rss_limit_mb=2000", f"-artifact_prefix={asked.findings}/{name}-"]
    atheris.Setup([name, *options, str(corpus)], attempt, custom_mutator=mutate)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="READER", help=", ".join(NAMES))
    parser.add_argument("--seconds", type=int, default=30, help="for each reader")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--findings", type=Path, help="the folder for logs and failing inputs")
    asked, failed = parser.parse_args(), False
    asked.findings = Path(asked.findings or tempfile.mkdtemp(prefix="sifdesk-fuzz-")).resolve()
    asked.findings.mkdir(exist_ok=True)
    warnings.simplefilter("ignore")
    print("Reader | Inputs | Read | Refused | Findings")
    for name in asked.names or NAMES:
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory())).resolve()
            reader, counts = stack.enter_context(readers(folder))[name], RawArray("q", 3)
            died = ending(fork(partial(fuzz, name, reader, folder, asked, counts)))
            counts[FOUND] += bool(died)
            failed |= bool(counts[FOUND])
            print(name, *(f"{n:,}" for n in (sum(counts), *counts)), sep=" | ", flush=True)
    sys.exit(f"See {asked.findings}" if failed else 0)


if __name__ == "__main__":
    main()
