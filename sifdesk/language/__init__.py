"""Writes texts, figures and dates in English or French, and reads what people type."""

from sifdesk.language.formatting import LANGUAGES, Language, _, current, language, ngettext, use

__all__ = ["LANGUAGES", "Language", "_", "current", "language", "ngettext", "use"]
