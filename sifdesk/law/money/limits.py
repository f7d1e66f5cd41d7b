"""The ceilings of sections 20(2), 29, 30(2) and 38."""

from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, Kilograms


def round_up(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def least_reduction(compensation: Cents, available: Cents) -> BasisPoints:
    """Return the least percentage cut that lets the account pay (sections 29 and 38)."""
    short = compensation - max(available, 0)
    return round_up(short * WHOLE, compensation) if short > 0 else 0


def limitation(compensation: Cents, reduction: BasisPoints) -> Cents:
    """Return the amount by which a compensation is cut.

    It is rounded up to the cent, so that the amounts left never add up to more than the account.
    """
    return round_up(compensation * reduction, WHOLE)


def most_to_advance(loss: Cents, limit: BasisPoints) -> Cents:
    """Return the most that may be advanced on a loss (section 30(2))."""
    return loss * limit // WHOLE


def most_from_reserve(
    compensation: Cents, insurable: Kilograms, accrued: Kilograms, threshold: BasisPoints
) -> Cents:
    """Return the compensation for loss beyond the threshold (section 20(2)(a))."""
    loss = (insurable - accrued) * WHOLE
    beyond = loss - insurable * threshold
    return compensation * beyond // loss if beyond > 0 else 0
