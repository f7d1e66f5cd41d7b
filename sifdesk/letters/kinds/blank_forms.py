"""Forms for the insured to complete, blank or filled in from the register."""

from dataclasses import replace

from sifdesk.language import language
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Blank, Blanks, Letter
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.insured_summary import planter
from sifdesk.store.rows import Record

# Each question is (label, the register's field that answers it, lines to write on).
_WHO = (
    (N_("Name of the insured"), "name", 1),
    (N_("Account"), "account", 1),
    (N_("Address"), "address", 2),
    (N_("Phone"), "phone", 1),
)
_LAND = (
    (N_("Holding"), "holding", 1),
    (N_("Factory area"), "factory_area", 1),
    (N_("Locality"), "locality", 1),
)
_SIGNED = ((N_("Date"), "", 1), (N_("Signature"), "", 2))
_UNDER_CANE = (N_("Area now under cane (ha or arpents)"), "", 1)
_TO_HARVEST = (N_("Area to be harvested (ha or arpents)"), "", 1)
_REGISTERED = (N_("Area under cane on the register"), "area_under_cane", 1)
_CROP_YEAR = (N_("Crop year"), "", 1)
_CANES = (N_("Variety, and virgin or which ratoon"), "", 1)

FORMS = {
    "form-registration": (
        *_WHO,
        (N_("Jointly with"), "joint_names", 1),
        (N_("Identity or business number"), "identity_number", 1),
        _CROP_YEAR,
        *_LAND,
        _UNDER_CANE,
        _TO_HARVEST,
        _CANES,
        (N_("Under métayage: the owner and the owner's share"), "", 1),
        (N_("To be paid through the Syndicate, a broker, or directly"), "", 1),
        (N_("Broker, or bank account"), "", 1),
    ),
    "form-area-change": (
        *_WHO,
        _CROP_YEAR,
        *_LAND,
        _REGISTERED,
        _UNDER_CANE,
        _TO_HARVEST,
        (N_("When and why it changed"), "", 3),
    ),
    "form-fire-report": (
        *_WHO,
        *_LAND,
        (N_("Date and time of the fire"), "", 1),
        (N_("Where on the holding"), "", 2),
        (N_("Area burnt (ha or arpents)"), "", 1),
        _CANES,
        (N_("Cause, if known, and police reference"), "", 2),
    ),
    "form-claim": (
        *_WHO,
        _CROP_YEAR,
        (N_("A first claim, or a claim for re-assessment"), "", 1),
        (N_("Reference of the notice, if any"), "", 1),
        (N_("The loss, and why the assessment is wrong"), "", 8),
    ),
    "form-declaration-request": (
        *_WHO,
        _CROP_YEAR,
        (N_("Factory area"), "factory_area", 1),
        (N_("Cyclone, drought or excessive rainfall, and when"), "", 2),
        (N_("How the crop suffered"), "", 6),
    ),
    "form-notary-notice": (
        (N_("Notary, with address"), "", 2),
        (N_("Date and reference of the deed"), "", 1),
        (N_("Previous owner"), "name", 1),
        (N_("Account"), "account", 1),
        *_LAND,
        _REGISTERED,
        (N_("Extent that changes hands, or the factory or refinery"), "", 1),
        (N_("New owner, with address and identity number"), "", 3),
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
    """In the insured's language unless one is given. An only holding is filled in unasked."""
    known: Record = {}
    if account:
        found = planter(office, account)
        land = [row for row in found.holdings if holding in (None, row["holding"])]
        known = (land[0] if len(land) == 1 else {}) | found.insured
    words = language(code or known.get("language") or "en")
    if "area_under_cane" in known:
        known["area_under_cane"] = in_both(known["area_under_cane"], words)

    blanks = [
        Blank(words.text(label), known.get(field) or "", lines)
        for label, field, lines in (*FORMS[kind], *_SIGNED)
    ]
    head = letterhead(office)
    to = Addressee(
        head.office_name or words.text(N_("Sugar Insurance Fund")), head.office_address, words.code
    )
    letter = compose(kind, head, to, f"F/{_SECTIONS[kind]}", today(), {}, [Blanks(blanks)])
    return replace(letter, is_draft=True, particulars=letter.particulars[:1])
