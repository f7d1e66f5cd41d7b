"""Forms for the insured to complete, blank or filled in from the register."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from sifdesk.language import Language, language
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Blank, Blanks, Letter
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.insured_summary import InsuredSummary, summarise_insured


class Known(NamedTuple):
    """What the register can fill in, worded for the reader."""

    name: str = ""
    account: str = ""
    address: str | None = None
    phone: str | None = None
    joint_names: str | None = None
    identity_number: str | None = None
    holding: str = ""
    factory_area: str = ""
    locality: str | None = None
    area_under_cane: str = ""


class Question(NamedTuple):
    """One question of a form."""

    label: str
    answer: Callable[[Known], str | None] = lambda known: None
    lines: int = 1  # to write on


_WHO = (
    Question(N_("Name of the insured"), lambda known: known.name),
    Question(N_("Account"), lambda known: known.account),
    Question(N_("Address"), lambda known: known.address, lines=2),
    Question(N_("Phone"), lambda known: known.phone),
)
_LAND = (
    Question(N_("Holding"), lambda known: known.holding),
    Question(N_("Factory area"), lambda known: known.factory_area),
    Question(N_("Locality"), lambda known: known.locality),
)
_SIGNED = (Question(N_("Date")), Question(N_("Signature"), lines=2))
_UNDER_CANE = Question(N_("Area now under cane (ha or arpents)"))
_TO_HARVEST = Question(N_("Area to be harvested (ha or arpents)"))
_REGISTERED = Question(N_("Area under cane on the register"), lambda known: known.area_under_cane)
_CROP_YEAR = Question(N_("Crop year"))
_CANES = Question(N_("Variety, and virgin or which ratoon"))

FORMS = {
    "form-registration": (
        *_WHO,
        Question(N_("Jointly with"), lambda known: known.joint_names),
        Question(N_("Identity or business number"), lambda known: known.identity_number),
        _CROP_YEAR,
        *_LAND,
        _UNDER_CANE,
        _TO_HARVEST,
        _CANES,
        Question(N_("Under métayage: the owner and the owner's share")),
        Question(N_("To be paid through the Syndicate, a broker, or directly")),
        Question(N_("Broker, or bank account")),
    ),
    "form-area-change": (
        *_WHO,
        _CROP_YEAR,
        *_LAND,
        _REGISTERED,
        _UNDER_CANE,
        _TO_HARVEST,
        Question(N_("When and why it changed"), lines=3),
    ),
    "form-fire-report": (
        *_WHO,
        *_LAND,
        Question(N_("Date and time of the fire")),
        Question(N_("Where on the holding"), lines=2),
        Question(N_("Area burnt (ha or arpents)")),
        _CANES,
        Question(N_("Cause, if known, and police reference"), lines=2),
    ),
    "form-claim": (
        *_WHO,
        _CROP_YEAR,
        Question(N_("A first claim, or a claim for re-assessment")),
        Question(N_("Reference of the notice, if any")),
        Question(N_("The loss, and why the assessment is wrong"), lines=8),
    ),
    "form-declaration-request": (
        *_WHO,
        _CROP_YEAR,
        Question(N_("Factory area"), lambda known: known.factory_area),
        Question(N_("Cyclone, drought or excessive rainfall, and when"), lines=2),
        Question(N_("How the crop suffered"), lines=6),
    ),
    "form-notary-notice": (
        Question(N_("Notary, with address"), lines=2),
        Question(N_("Date and reference of the deed")),
        Question(N_("Previous owner"), lambda known: known.name),
        Question(N_("Account"), lambda known: known.account),
        *_LAND,
        _REGISTERED,
        Question(N_("Extent that changes hands, or the factory or refinery")),
        Question(N_("New owner, with address and identity number"), lines=3),
    ),
}
_SECTIONS = {  # a form's reference is its section of the Act, which reads the same in French
    "form-registration": "40",
    "form-area-change": "40(2C)",
    "form-fire-report": "35",
    "form-claim": "32",
    "form-declaration-request": "25(4)",
    "form-notary-notice": "41",
}


def blank_form(
    office: Office,
    kind: str,
    code: str | None,
    account: str | None = None,
    holding: str | None = None,
) -> Letter:
    """Compose a form, filled in from the register if an account is given.

    It is in the insured's language unless `code` gives one.
    """
    found = summarise_insured(office, account) if account else None
    words = language(code or (found and found.insured.language) or "en")
    known = _known(found, holding, words) if found else Known()
    blanks = [
        Blank(words.text(question.label), question.answer(known) or "", question.lines)
        for question in (*FORMS[kind], *_SIGNED)
    ]
    head = letterhead(office)
    to = Addressee(
        head.office_name or words.text(N_("Sugar Insurance Fund")), head.office_address, words.code
    )
    letter = compose(kind, head, to, f"F/{_SECTIONS[kind]}", today(), {}, [Blanks(blanks)])
    return replace(letter, is_draft=True, particulars=letter.particulars[:1])


def _known(found: InsuredSummary, holding: str | None, words: Language) -> Known:
    """Return the insured's particulars, with those of the holding named or of an only holding."""
    insured = found.insured
    known = Known(
        name=insured.name,
        account=insured.account,
        address=insured.address,
        phone=insured.phone,
        joint_names=insured.joint_names,
        identity_number=insured.identity_number,
    )
    holdings = [one for one in found.holdings if holding in (None, one.holding)]
    if len(holdings) != 1:
        return known
    (land,) = holdings
    return known._replace(
        holding=land.holding,
        factory_area=land.factory_area,
        locality=land.locality,
        area_under_cane=in_both(land.area_under_cane, words),
    )
