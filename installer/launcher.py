"""Where the frozen program starts."""

import multiprocessing
import os
import sys


def spare_other_programs() -> None:
    """A viewer that sifdesk starts for a scan must not load sifdesk's own Qt."""
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    else:
        os.environ.pop("LD_LIBRARY_PATH", None)
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # our own workers set it up afresh


if __name__ == "__main__":
    multiprocessing.freeze_support()  # a process that writes letters goes no further
    if sys.platform == "linux":
        spare_other_programs()
    from sifdesk.cli import main

    main()
