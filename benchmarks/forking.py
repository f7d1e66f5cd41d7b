"""Work in a child process, which starts with everything already loaded. Not on Windows."""

import os
import resource
import sys
import traceback

from sifdesk.errors import Refused

DONE, REFUSED, CRASHED = 0, 1, 2


def fork(work):
    """Returns the child's id. Its exit status says how the work ended."""
    sys.stdout.flush()
    if child := os.fork():
        return child
    status = CRASHED
    try:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        work()
        status = DONE
    except Refused:
        status = REFUSED
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def ending(child):
    """The exit status, or the negative of the signal that killed it."""
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
