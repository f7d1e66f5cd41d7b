"""The window: a folder for each screen, and `kit` for what they share."""

import builtins

import PySide6.QtCore  # noqa: F401

# PySide reads the source of every module imported after it, in case it asks for `__feature__`.
# None of ours does, and the reading is a seventh of the time to the first window.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
