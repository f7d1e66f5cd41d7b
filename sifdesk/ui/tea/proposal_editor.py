"""Opens the form of terms for a proposal, endorsement, extra, declaration or statement."""

from collections.abc import Callable, Sequence
from datetime import date

from sifdesk.language import _
from sifdesk.law.messages import N_, message
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, date_column, optional, text_column
from sifdesk.office.tea import endorsements, final_adjustment
from sifdesk.office.tea.clients import terms_of_risk
from sifdesk.office.tea.consignments import running_out
from sifdesk.office.tea.declaration_files import SENT_FROM, SENT_TO
from sifdesk.office.tea.event_details import Certificate
from sifdesk.office.tea.events import CHARGES
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.loss_history import RATIO_KEYS, Experience, experience_of
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.quotations import save_quotation
from sifdesk.office.tea.reckoning import reckon
from sifdesk.office.tea.remarks import EXPIRING_TERMS, late_statement
from sifdesk.tea.changes import declaration
from sifdesk.tea.keys import CROP, KEYS, LOT_KEYS
from sifdesk.tea.kinds import Key
from sifdesk.tea.proposal import LOTS, PlainTerms, Terms
from sifdesk.tea.time_limits import twelve_months
from sifdesk.tea.valuation import head_of
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.tea.forms import NOTE
from sifdesk.ui.tea.terms_dialog import Lots, Preview, TermsDialog
from sifdesk.ui.tea.terms_form import TermsForm

_FROM = (date_column("day", N_("Takes effect on")), NOTE)
_NEVER_TYPED = ("section", "basis", "instalments")
_ACTUAL = ("kg", "invoice_value", "turnover", "fob_turnover", "srcc_rate_pct", "war_srcc_rate_pct")
_OF_THE_WHOLE_LOT = ("surplus_kg", "surplus_months", "brought_forward_kg")


def propose(
    context: AppContext,
    risk: str,
    values: PlainTerms | None = None,
    previous_insurer: str = "",
    seen: Policy | None = None,
    debt: int = 0,
) -> None:
    """Open the form for a new proposal on a risk, or for the quotation that was `seen`.

    `debt` is what the client still owes on the policies that it renews.
    """
    unpaid = message("{amount} is still unpaid on earlier policies.", amount=money(debt))
    reminders = [unpaid] if debt > 0 else []

    def show(experience: Experience) -> None:
        given = {"start": today().isoformat(), **(values or {}), **terms_of_risk(experience.risk)}
        hidden = _NEVER_TYPED if previous_insurer else (*_NEVER_TYPED, *RATIO_KEYS)
        is_crop = given["section"] == CROP

        def price(terms: PlainTerms, _day: date) -> Preview:
            proposal, rated, rates = experience.rate(terms, takeover=bool(previous_insurer))
            notes = [*reminders, *experience.describe_years(proposal, rates), *rated.notes]
            return Preview(rated.premium, [EXPIRING_TERMS, *notes] if previous_insurer else notes)

        def save(terms: PlainTerms, expiry: date | None = None, insurer: str = "") -> str:
            return save_quotation(
                context.office, risk, terms, expiry=expiry, previous_insurer=insurer, seen=seen
            )

        columns = (
            [] if is_crop else [optional(date_column("expiry", N_("Last day, if not a full year")))]
        )
        columns += [text_column("insurer", N_("Taken over from"))] if previous_insurer else []
        dialog = TermsDialog(
            context,
            _("Proposal for {name}", name=experience.risk.name),
            columns,
            TermsForm(KEYS, given, lambda key: key.name not in hidden),
            Lots(given.get(LOTS) or [{}], _lot) if is_crop else None,
            price,
            save,
            {"insurer": previous_insurer, "expiry": _early_expiry(seen)},
            terms_first=True,
        )
        dialog.saved.connect(lambda number: context.go("tea", number))
        dialog.open()

    context.load(context, lambda: experience_of(context.office, risk), show, "tea proposal")


def _early_expiry(policy: Policy | None) -> date | None:
    """Return the last day to start the form with.

    A full year's is left empty, so that it follows a change of the first day.
    """
    if policy and (policy.expiry != twelve_months(policy.start) or not policy.is_annual):
        return policy.expiry
    return None


def endorse(context: AppContext, policy: Policy) -> None:
    """Open the form that changes a running policy's terms."""
    values = policy.terms.plain()
    lots = Lots(values[LOTS], _lot, True) if policy.is_crop else None
    form = TermsForm(KEYS, values, lambda key: key.may_change)
    _amend(context, policy, _("Endorsement"), _FROM, form, lots, endorsements.price_endorsement)


def extend_consignment(context: AppContext, policy: Policy, lot: int) -> None:
    """Open the form for extra cover on one consignment out of a lot."""
    values = policy.terms.lots[lot].plain() | dict.fromkeys(("kg", *_OF_THE_WHOLE_LOT))
    form = TermsForm(
        LOT_KEYS, values, lambda key: key.may_change and key.name not in _OF_THE_WHOLE_LOT
    )
    title = _("Extra cover for a consignment")
    _amend(
        context,
        policy,
        title,
        _FROM,
        form,
        None,
        lambda now, terms: endorsements.price_extra(now, lot, terms),
    )


def declare(context: AppContext, policy: Policy) -> None:
    """Open the form that declares a consignment under an open policy."""
    values = policy.terms.plain() | {"invoice_value": None, "kg": None}
    columns = (
        date_column("day", N_("Despatched on")),
        text_column("note", N_("Invoice or consignment note")),
        SENT_FROM,
        SENT_TO,
    )

    def preview(terms: PlainTerms, _day: date) -> Preview:
        rated = declaration(policy.terms, terms, policy.declared, policy.rates)
        return Preview(rated.premium, list(running_out(policy, rated.sum_insured.value)))

    def save(terms: PlainTerms, day: date, note: str, **places: str | None) -> int:
        given = {name: place or "" for name, place in places.items()}
        return endorsements.amend(
            context.office,
            policy.number,
            day,
            lambda now: endorsements.price_declaration(now, terms, **given),
            note,
            policy.last_entry,
        )

    form = TermsForm(KEYS, values, lambda key: key.may_change)
    title = f"{_('Declare a consignment')}, {policy.number}"
    TermsDialog(context, title, columns, form, None, preview, save).open()


def take_statement(context: AppContext, policy: Policy) -> None:
    """Open the form for the final statement.

    The actual quantities start empty, so that no estimate passes for one.
    """

    def lot(values: PlainTerms, is_old: bool) -> TermsForm:
        is_provisional = head_of(Terms({}, values), policy.terms["valuation"]).is_provisional
        own = ("kg", *_OF_THE_WHOLE_LOT, *(["realised"] if is_provisional else []))
        known = (*own, "to", "value_per_kg", "waste", "distance_km")
        return TermsForm(
            LOT_KEYS,
            values | {"kg": None},
            lambda key: not is_old or key.name in known,
            lambda key: is_old and key.name not in own,
        )

    def preview(terms: PlainTerms, day: date) -> Preview:
        change = final_adjustment.price_statement(policy, terms).amount
        return Preview(reckon(policy, change, day), list(late_statement(policy, day)))

    def save(terms: PlainTerms, day: date, certificate: Certificate | None = None) -> int:
        return final_adjustment.adjust(
            context.office, policy.number, day, terms, certificate, policy.last_entry
        )

    values: PlainTerms = policy.terms.plain() | {"kg": "", "invoice_value": "", "turnover": ""}
    asked = [name for name in _ACTUAL if policy.terms[name] and not policy.is_open]
    columns = [date_column("day", N_("Date of the notice"))]
    if policy.is_crop:
        columns.append(
            choice_column("certificate", N_("Certified by"), final_adjustment.CERTIFICATES)
        )
    TermsDialog(
        context,
        f"{_('Final adjustment')}, {policy.number}",
        columns,
        TermsForm(KEYS, values, lambda key: key.name in asked),
        Lots(values[LOTS], lot, True) if policy.is_crop else None,
        preview,
        save,
    ).open()


def _lot(values: PlainTerms, is_old: bool) -> TermsForm:
    def is_locked(key: Key) -> bool:
        return is_old and not key.may_change

    return TermsForm(LOT_KEYS, values, lambda key: not key.statement, is_locked)


def _amend(
    context: AppContext,
    policy: Policy,
    title: str,
    columns: Sequence[Column],
    form: TermsForm,
    lots: Lots | None,
    price: Callable[[Policy, PlainTerms], endorsements.PricedEvent],
) -> None:
    def save(terms: PlainTerms, day: date, note: str | None) -> int:
        return endorsements.amend(
            context.office,
            policy.number,
            day,
            lambda now: price(now, terms),
            note,
            policy.last_entry,
        )

    def preview(terms: PlainTerms, day: date) -> Preview:
        kind, amount, _detail = price(policy, terms)
        return Preview(reckon(policy, amount, day) if kind in CHARGES else amount)

    TermsDialog(context, f"{title}, {policy.number}", columns, form, lots, preview, save).open()
