"""“Why this amount?” in a few plain sentences, for a planter's page and for letters.

The sentences quote the working's own figures. The only sums done here turn them into arpents and
rupees an arpent, and set them beside last year's.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.messages import N_, Message, message, plural_message
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import HECTARE, Cents, Measure, Quantity, half_up, to_the_rupee
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, POOL
from sifdesk.law.working import Amount, AnyFigure, steps
from sifdesk.office.counter.working_figures import UnitPart, labelled, unit_parts, whole_number
from sifdesk.office.money.balances import rs
from sifdesk.office.register.arpents import ARPENTS_A_HECTARE

_ARPENTS_A_SQUARE_METRE = Fraction(ARPENTS_A_HECTARE) / HECTARE
_NOTICEABLE = Fraction(101, 100)  # a change under 1% is given only if there is no larger one
_NEXT_TO_NOTHING = Fraction(1, 10**9)  # stands for nil in a ratio that may be turned over
_SETS_APART = {  # by the label of a step in the working
    "Métayer's part": N_("part of it falls to the owner of the land"),
    "Owner's part": N_("part of it falls to your métayer"),
    "Compensation after neglect": N_("the Board cut it for neglect"),
    "Compensation after forfeiture": N_("it was forfeited for this crop year"),
    "Share for the destroyed extent": N_("it includes a payment for cane that was destroyed"),
    "Left after payment to account {account}": N_(
        "it is paid to the planter who controls the land"
    ),
    "Compensation on the land of account {account}": N_("it includes land that you control"),
}


class Reasons(NamedTuple):
    """The sentences that explain a premium or a compensation. Those that do not apply are None."""

    amount: Message  # how much, and how much an arpent
    how: Message | None  # where that rate comes from
    extras: Message | None  # fire, and the late fee
    usual: Message | None  # beside the usual planter's in the area
    last_year: Message | None

    @property
    def sentences(self) -> list[Message]:
        return [sentence for sentence in self if sentence]


def why_premium(
    working: AccountWorking, last: AccountWorking | None = None, usual: UnitPart | None = None
) -> Reasons:
    """Explain what an account has to pay.

    `last` is its working of the year before. `usual` is the growing unit's premium in its area,
    which only a large planter's own working lacks.
    """
    now = _Amount.of(working, Head.GENERAL_PREMIUM)
    if now.area and now.parts[0].is_harvested:
        text = N_(
            "Your general premium is {amount} for {area} arpents harvested, which is {rate} an "
            "arpent."
        )
    elif now.area:
        text = N_(
            "Your general premium is {amount} for {area} arpents insured, which is {rate} an "
            "arpent."
        )
    else:
        text = N_("Your general premium is {amount}.")
    return Reasons(
        now.said(text),
        _how_premium(now.parts[0]) if now.parts else None,
        _premium_extras(working),
        _beside_usual(now, usual),
        _since(now, _Amount.of(last, Head.GENERAL_PREMIUM)) if last else None,
    )


def why_compensation(
    working: AccountWorking, last: AccountWorking | None = None, usual: UnitPart | None = None
) -> Reasons:
    """Explain what an account is granted. The arguments are as for `why_premium`."""
    now = _Amount.of(working, Head.COMPENSATION)
    if not now.figure.value:
        text = N_("You get no compensation for bad weather in this crop year.")
    elif now.area and now.parts[0].is_harvested:
        text = N_(
            "Your compensation is {amount} for {area} arpents harvested, which is {rate} an arpent."
        )
    elif now.area:
        text = N_(
            "Your compensation is {amount} for {area} arpents insured, which is {rate} an arpent."
        )
    else:
        text = N_("Your compensation is {amount}.")
    return Reasons(
        now.said(text),
        _how_compensation(now.parts[0]) if now.parts else None,
        _fires(working.amounts[Head.FIRE_COMPENSATION]),
        _beside_usual(now, usual),
        _since(now, _Amount.of(last, Head.COMPENSATION)) if last else None,
    )


def an_arpent(amount: Cents, area: int) -> Cents:
    """Return an amount for each arpent of an area in square metres, to the nearest rupee."""
    rate = amount / (area * _ARPENTS_A_SQUARE_METRE)
    return to_the_rupee(rate.numerator, rate.denominator)


class _Amount(NamedTuple):
    """A general premium or a compensation, with the units that it comes from."""

    figure: Amount
    parts: list[UnitPart]

    @classmethod
    def of(cls, working: AccountWorking, head: Head) -> "_Amount":
        return cls(working.amounts[head], unit_parts(working.amounts[head]))

    @property
    def area(self) -> int:
        return sum(part.own_area for part in self.parts)

    @property
    def rate(self) -> Cents:
        """Rupees an arpent. A plain share has its unit's, which rounding the share cannot shift."""
        if len(self.parts) == 1 and not self.set_apart_by():
            return an_arpent(self.parts[0].amount, self.parts[0].whole_area)
        return an_arpent(self.figure.value, self.area)

    @property
    def plain_share(self) -> Fraction:
        """What the units' rates give for this land, before anything sets the account apart."""
        shares = (
            Fraction(part.amount * part.own_area, part.whole_area)
            if part.whole_area
            else part.amount
            for part in self.parts
        )
        return Fraction(sum(shares))

    @property
    def spread(self) -> Fraction:
        """How many times the main unit's rate the average of all the account's units is."""
        main = self.parts[0]
        if not (main.amount and main.whole_area and self.area):
            return Fraction(1)
        return self.plain_share / self.area / Fraction(main.amount, main.whole_area)

    def said(self, text: str) -> Message:
        land = {"area": _arpents(self.area), "rate": rs(self.rate)} if self.area else {}
        return message(text, amount=self.figure.quantity, **land)

    def set_apart_by(self) -> list[Message]:
        """Return what makes this more or less than a plain share of one unit's amount."""
        figures = steps([self.figure])
        causes = [message(text) for name, text in _SETS_APART.items() if labelled(figures, name)]
        for adjusted in labelled(figures, "Adjusted insurable sugar")[:1]:
            _insurable, gaps, weeds = adjusted.inputs
            found = N_("it was cut for the {gaps} of gaps and {weeds} of weeds found on your land")
            causes.insert(0, message(found, gaps=gaps.quantity, weeds=weeds.quantity))
        return causes


def _how_premium(part: UnitPart) -> Message | None:
    if not (terms := part.terms):
        return None
    if part.insured_class == GROWING_UNIT:
        text = N_(
            "The small planters of {place} are insured together: they pay {percent} of the value "
            "of a normal crop, with sugar at {price} a tonne, and share that by area."
        )
    else:
        text = N_(
            "In {place} you pay {percent} of the value of your normal crop, which is {sugar} of "
            "sugar at {price} a tonne."
        )
    return message(
        text,
        place=part.enlarged_area,
        percent=terms.percentage.quantity,
        price=terms.price.quantity,
        sugar=terms.sugar.quantity,
    )


def _how_compensation(part: UnitPart) -> Message:
    short, terms, place = part.shortfall, part.terms, part.enlarged_area
    if not short:
        return message(
            "The Board pays for bad weather only when it declares an event year, and none is "
            "declared for your land in {place}.",
            place=place,
        )
    if not terms:
        return message(
            "An event year is declared in {place}, but apart from fires the crop was not below a "
            "normal one.",
            place=place,
        )
    if part.insured_class == GROWING_UNIT:
        text = N_(
            "After {causes}, the small planters of {place} together made {crop} of a normal crop, "
            "and the Board pays {percent} of the value of the sugar lost, at {price} a tonne."
        )
    else:
        text = N_(
            "After {causes}, you made {crop} of a normal crop in {place}, and the Board pays "
            "{percent} of the value of the sugar lost, at {price} a tonne."
        )
    return message(
        text,
        causes=short.causes.quantity,
        place=place,
        crop=_crop(part),
        percent=terms.percentage.quantity,
        price=terms.price.quantity,
    )


def _premium_extras(working: AccountWorking) -> Message | None:
    fire, fee = working.amounts[Head.FIRE_PREMIUM], working.amounts[Head.LATE_FEE]
    rates = labelled(steps([fire]), "Fire premium a tonne")
    if any(len(rate.inputs) > 1 for rate in rates):  # the second input is the earlier fire
        text = N_(
            "Fire insurance adds {fire}, at a higher rate because a recent fire was compensated"
        )
    else:
        text = N_("Fire insurance adds {fire}")
    insurance = message(text, fire=fire.quantity)
    if fee.value:
        both = N_("{insurance}, and the fee for registering late is {fee}.")
        return message(both, insurance=insurance, fee=fee.quantity)
    return message("{insurance}.", insurance=insurance) if fire.value else None


def _fires(amount: Amount) -> Message | None:
    figures = steps([amount])
    fires = labelled(figures, "Compensation for the fire")
    paid = [fire for fire in fires if fire.value]
    if not fires:
        return None
    if not paid:
        return plural_message(
            "Compensation was refused for {count} fire; the working gives the reason.",
            "Compensation was refused for {count} fires; the working gives the reasons.",
            len(fires),
        )
    if amount.value == sum(map(whole_number, paid)):
        text = N_("For fire you get {amount}: {cane} of cane was lost, at {rate} a tonne.")
    elif amount.value:
        text = N_("For fire you get {amount}, your part of {cane} of cane lost at {rate} a tonne.")
    else:
        text = N_("Your compensation for the {cane} of cane lost by fire was forfeited.")
    cane = Quantity(sum(fire.inputs[0].value for fire in paid), Measure.TONNES)
    return message(text, amount=amount.quantity, cane=cane, rate=paid[0].inputs[1].quantity)


def _beside_usual(now: _Amount, usual: UnitPart | None) -> Message | None:
    if not now.parts or now.parts[0].insured_class == MILLER:
        return None
    main, causes = now.parts[0], now.set_apart_by()
    if main.insured_class == GROWING_UNIT:
        usual = main
    elif main.insured_class == LARGE:
        causes.append(message("a large planter is assessed on their own crop, price and ranking"))
    elif main.insured_class == POOL:
        causes.append(message("your land is assessed with other land under the same control"))
    if len({part.enlarged_area for part in now.parts}) > 1:
        causes.append(message("some of your land is in another area"))
    if not usual or not usual.whole_area:
        why = N_("It differs from a typical planter's because {causes}.")
        return message(why, causes=_joined(causes)) if causes and main.terms else None
    place, rate = usual.enlarged_area, rs(an_arpent(usual.amount, usual.whole_area))
    if causes:
        text = N_(
            "For a typical planter in {place} it is {rate} an arpent; yours differs because "
            "{causes}."
        )
        return message(text, place=place, rate=rate, causes=_joined(causes))
    return message(
        "A typical planter in {place} has the same {rate} an arpent, so a neighbour's amount is "
        "larger when the area is larger.",
        place=place,
        rate=rate,
    )


def _since(now: _Amount, last: _Amount) -> Message | None:
    """Say what the amount was last year, and why its rate an arpent and its area have changed."""
    if not last.figure.value:
        return message("Last year there was none.") if now.figure.value else None
    was = last.said(
        N_("Last year it was {amount}, or {rate} an arpent")
        if last.area
        else N_("Last year it was {amount}")
    )
    has_rates = bool(now.area and last.area)
    rise = now.rate - last.rate if has_rates else now.figure.value - last.figure.value
    if not has_rates:
        text = N_("{was}; it changed mainly because {causes}.")
    elif rise > 0:
        text = N_("{was}; the rate rose mainly because {causes}.")
    else:
        text = N_("{was}; the rate fell mainly because {causes}.")
    if rise and (causes := _causes(now, last, 1 if rise > 0 else -1)):
        said = message(text, was=was, causes=_joined(causes))
    else:
        said = message("{was}.", was=was)
    if has_rates and (old := _arpents(last.area)) != (new := _arpents(now.area)):
        text = N_("{rate} Your area went from {old} to {new} arpents.")
        return message(text, rate=said, old=old, new=new)
    return said


def _causes(now: _Amount, last: _Amount, way: int) -> list[Message]:
    """Return the one or two things that did most to raise (1) or lower (-1) the rate."""
    if now.parts and not now.parts[0].terms and not now.figure.value:
        if now.parts[0].shortfall:
            return [message("this year's crop was not below a normal one")]
        return [message("no event year is declared this year")]
    moved = [(times**way, said) for times, said in (*_moved(now, last), *_own_changes(now, last))]
    moved.sort(key=lambda change: change[0], reverse=True)
    causes = [said for size, said in moved if size >= _NOTICEABLE][:2]
    causes = causes or [said for size, said in moved[:1] if size > 1]
    return causes or [message("the figures behind it are rounded")]


def _own_changes(now: _Amount, last: _Amount) -> Iterator[tuple[Fraction, Message]]:
    """Yield, as `_moved` does, what changed for this account and not for its whole unit."""
    if not (now.plain_share and last.plain_share):
        return
    own, earlier = now.set_apart_by(), last.set_apart_by()
    if own or earlier:
        changes = [message("this year {cause}", cause=x) for x in own if x not in earlier]
        changes += [message("last year {cause}", cause=x) for x in earlier if x not in own]
        same = message("{cause}, by a different amount than last year", cause=(own or earlier)[0])
        times = (now.figure.value / now.plain_share) / (last.figure.value / last.plain_share)
        yield times or _NEXT_TO_NOTHING, _joined(changes[:2] or [same])
    if now.spread != last.spread:
        elsewhere = message("the rate or the extent of your land in another area changed")
        yield now.spread / last.spread, elsewhere


def _moved(now: _Amount, last: _Amount) -> Iterator[tuple[Fraction, Message]]:
    """Yield each figure that the unit's rate grows with, and how many times last year's it is."""

    def change(text: str, old: Quantity, new: Quantity) -> Iterator[tuple[Fraction, Message]]:
        if old.value and new.value:
            yield Fraction(new.value) / Fraction(old.value), message(text, old=old, new=new)

    if not now.parts or not last.parts:
        return
    part, earlier = now.parts[0], last.parts[0]
    if not (new := part.terms) or not (old := earlier.terms):
        if earlier.terms or part.terms:
            lost = N_("nothing is paid this year for your land in {place}")
            gained = N_("nothing was paid last year for your land in {place}")
            unpaid = earlier if part.terms else part
            times = 1 / _NEXT_TO_NOTHING if part.terms else _NEXT_TO_NOTHING
            yield times, message(gained if part.terms else lost, place=unpaid.enlarged_area)
        return
    price = N_("the sugar price went from {old} to {new} a tonne")
    yield from change(price, old.price.quantity, new.price.quantity)
    rate = N_("the percentage, which follows the ranking, went from {old} to {new}")
    yield from change(rate, old.percentage.quantity, new.percentage.quantity)
    if part.shortfall:
        sugar = N_("the sugar lost went from {old} to {new} an arpent")
    else:
        sugar = N_("the sugar insured went from {old} to {new} an arpent")
    if part.whole_area and earlier.whole_area:
        yield from change(
            sugar, _tonnes_an_arpent(old.sugar, earlier), _tonnes_an_arpent(new.sugar, part)
        )
    else:
        sugar = N_("the sugar that it is worked out on went from {old} to {new}")
        yield from change(sugar, old.sugar.quantity, new.sugar.quantity)


def _tonnes_an_arpent(sugar: AnyFigure, part: UnitPart) -> Quantity:
    exact = whole_number(sugar) / (part.whole_area * _ARPENTS_A_SQUARE_METRE)
    return Quantity(half_up(exact.numerator, exact.denominator), Measure.TONNES)


def _arpents(area: int) -> Quantity:
    exact = area * _ARPENTS_A_SQUARE_METRE * 100
    return Quantity(half_up(exact.numerator, exact.denominator), Measure.NUMBER)


def _crop(part: UnitPart) -> Quantity:
    """Return the crop as a whole percentage of a normal one."""
    short = part.shortfall
    percent = half_up(100 * short.accrued.value, short.insurable.value) if short else 100
    return Quantity(100 * percent, Measure.PERCENT)


def _joined(causes: Sequence[Message]) -> Message:
    return reduce(lambda one, next_: message("{first} and {last}", first=one, last=next_), causes)
