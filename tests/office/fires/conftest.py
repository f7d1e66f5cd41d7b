from tests.five_copied import five, five_on_file

__all__ = ["five", "five_on_file"]
