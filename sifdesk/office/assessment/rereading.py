"""What today's reading of the Act would alter in a year that was approved under an earlier one.

That takes a whole assessment, so its totals are kept in a file on this computer. The file holds
nothing about any insured, and is made again if it is lost.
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


def kept_effect(made_from: object, work_out: Callable[[], Effect | None]) -> Effect | None:
    """Return the effect that was kept for these inputs, or else work it out and keep it.

    None stands for a year that cannot be assessed for want of a figure.
    """
    name = hashlib.sha256(json_bytes([__version__, READING, made_from])).hexdigest()[:32]
    file = data_folder() / "cache" / f"reading-{name}.json"
    with suppress(OSError, ValueError, TypeError, KeyError):
        kept = json.loads(file.read_bytes())
        if kept["format"] == FORMAT:
            return None if kept["effect"] is None else Effect(*map(int, kept["effect"]))
    effect = work_out()
    with suppress(OSError, Refused), replacing(file) as scratch:
        scratch.write_bytes(json_bytes({"format": FORMAT, "effect": effect}))
    return effect
