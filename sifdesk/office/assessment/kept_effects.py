"""Keeps what a correction would alter in an approved year, so that Today need not assess it again.

Finding that out takes a whole assessment, so its totals are kept in a file on this computer. The
file holds nothing about any insured, and is made again if it is lost.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from typing import Final

from sifdesk import __version__
from sifdesk.errors import Refused
from sifdesk.files import data_folder, replacing
from sifdesk.office.assessment.differences import Effect
from sifdesk.office.rates.in_force import READING
from sifdesk.store.rows import json_bytes

FORMAT: Final = 1


def kept_effect(
    subject: object, made_from: object, work_out: Callable[[], Effect | None]
) -> Effect | None:
    """Return the effect that was kept for these inputs, or else work it out and keep it.

    Each subject has one file. None stands for a year that cannot be assessed for want of a figure.
    """
    file = data_folder() / "cache" / f"effect-{_digest(subject)}.json"
    inputs = _digest([__version__, READING, made_from])
    with suppress(OSError, ValueError, TypeError, KeyError):
        kept = json.loads(file.read_bytes())
        if (kept["format"], kept["inputs"]) == (FORMAT, inputs):
            return None if kept["effect"] is None else Effect(*map(int, kept["effect"]))
    effect = work_out()
    with suppress(OSError, Refused), replacing(file) as scratch:
        scratch.write_bytes(json_bytes({"format": FORMAT, "inputs": inputs, "effect": effect}))
    return effect


def _digest(value: object) -> str:
    return hashlib.sha256(json_bytes(value)).hexdigest()[:32]
