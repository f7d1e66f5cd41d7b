"""Writing files so that they appear whole or not at all, under names that any disk takes."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from platformdirs import user_data_path

from sifdesk.errors import Refused
from sifdesk.language import _


def data_folder() -> Path:
    return Path(os.environ.get("SIFDESK_HOME") or user_data_path("sifdesk", appauthor=False))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a scratch file beside `path` that takes its place once the block ends well."""
    scratch = path.parent / f".{uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(path)
    except OSError as error:
        raise Refused(
            _(
                "{path} could not be written: {cause}. Close it if another program has it open, "
                "or choose another folder.",
                path=str(path),
                cause=error.strerror or str(error),
            )
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def safe_name(text: str) -> str:
    """Somebody's text as part of a file name. Different texts get different names."""
    if re.fullmatch(r"[A-Z0-9-]{1,60}", text):
        return text
    mark = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9-]+', '_', text)[:50]}-{mark}"
