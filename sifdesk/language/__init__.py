"""Texts, figures and dates in English or French."""

from sifdesk.language.formatting import LANGUAGES, Language, _, current, language, use

__all__ = ["LANGUAGES", "Language", "_", "current", "language", "use"]
