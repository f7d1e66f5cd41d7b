from tests.office.copies import five

__all__ = ["five"]
