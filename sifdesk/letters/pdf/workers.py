"""Shares a long run of letters among the cores. A worker imports this module, not the office."""

import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing import get_context
from os import cpu_count
from pathlib import Path
from typing import TypeVar

from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.operators import Drawing
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.stored import parse_letter

Job = TypeVar("Job")
Result = TypeVar("Result")
Pictures = dict[str, bytes]
AT_A_TIME = 25
WORTH_MORE_PROCESSES = 300  # letters; each process takes half a second to start
_MOST_PROCESSES = 8


def in_parts(
    work: Callable[[Sequence[Job]], Result], jobs: Sequence[Job], report: Callable[[int], object]
) -> Generator[Result, None, None]:
    """Do the work on a few jobs at a time, and yield the results in order.

    Only a few parts are done ahead, so results never pile up in memory.
    """
    starts, cores = range(0, len(jobs), AT_A_TIME), min(cpu_count() or 1, _MOST_PROCESSES)
    if len(jobs) < WORTH_MORE_PROCESSES or cores == 1:
        for start in starts:
            report(start)
            yield work(jobs[start : start + AT_A_TIME])
        return
    pool = ProcessPoolExecutor(cores, get_context("spawn"))
    try:
        ahead: deque[Future[Result]] = deque()
        for place, start in enumerate(starts):
            report(start)
            for later in starts[place + len(ahead) : place + 3 * cores]:
                ahead.append(pool.submit(work, jobs[later : later + AT_A_TIME]))
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def draw(pictures: Pictures, letters: Iterable[bytes]) -> Drawing:
    """Draw compressed letters, for a file that they will share."""
    return Drawing(_letter(packed, pictures) for packed in letters)


def write_each(pictures: Pictures, jobs: Iterable[tuple[bytes, Path]]) -> dict[str, set[str]]:
    """Write each compressed letter to its own file. Return the characters that the font lacks."""
    lacking: dict[str, set[str]] = {}
    for packed, path in jobs:
        # Thousands of waits for the disk would be slow, and the register can write them again.
        lacking |= write_pdf([_letter(packed, pictures)], path, flush=False)
    return lacking


def _letter(packed: bytes, pictures: Pictures) -> Letter:
    return parse_letter(zlib.decompress(packed).decode(), pictures.__getitem__)
