"""What must hold between deaths, heirs and the rest of the register, typed or imported."""

from collections.abc import Container

from sqlalchemy import Connection

from sifdesk.language import _, ngettext
from sifdesk.office.books.change_set import Plan, problem_in
from sifdesk.office.books.definitions import ACCOUNT_MERGERS, DEATHS, HEIRS
from sifdesk.office.books.succession import Stage, digest_of, faults_among, successions
from sifdesk.office.core import clock
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import AccountMerger
from sifdesk.store.tables.core import User
from sifdesk.store.tables.succession import Heir


def against_merging(account: str, kept: str, dead: Container[str]) -> str:
    """Say why an account cannot be merged into another because of a death, or return ""."""
    if account not in dead:
        return ""
    text = _(
        "The holder of account {account} has died, and a merger would pay the heirs' money to "
        "somebody else. Keep this account, or partition its land.",
        account=account,
    )
    return "" if kept in dead else text


def check_successions(connection: Connection, plan: Plan) -> None:
    """Add to the plan what is wrong with its deaths and heirs, and say what is held back."""
    deaths, heirs = list(plan.incoming(DEATHS)), list(plan.incoming(HEIRS))
    mergers = list(plan.incoming(ACCOUNT_MERGERS))
    if plan.problems or not (deaths or heirs or mergers):
        return
    on_record = successions(connection)
    dead = {*on_record, *(one.account for one in deaths), *(one.account for one in heirs)}
    for death in deaths:
        if not death.source_file and death.died_on > clock.today():
            plan.problems.append(problem_in(death, "died_on", _("This date is in the future.")))
    for merger in mergers:
        if text := against_merging(merger.account, merger.merged_into, dead):
            plan.problems.append(problem_in(merger, "account", text))
    for row in [*deaths, *heirs]:
        merged = get(connection, AccountMerger, row.key[0])
        if merged and merged.merged_into not in dead:
            text = _(
                "Account {account} was merged into {kept}.",
                account=merged.account,
                kept=merged.merged_into,
            )
            plan.problems.append(problem_in(row, "account", text))

    documented = {s.account for s in on_record.values() if s.death and s.death.document}
    documented |= {death.account for death in deaths if death.document}
    has_users, undocumented, unapproved = bool(read(connection, User)), 0, 0
    for account in sorted({heir.account for heir in heirs}):
        before = on_record.get(account)
        incoming = [heir for heir in heirs if heir.account == account]
        after: dict[str, Heir] = {h.name: h for h in [*(before.heirs if before else ()), *incoming]}
        for heading, text in faults_among(list(after.values())):
            plan.problems.append(problem_in(incoming[0], heading, text))
        paid_as = digest_of(before.heirs) if before and before.stage is Stage.PAYABLE else ""
        undocumented += account not in documented
        unapproved += has_users and paid_as != digest_of(list(after.values()))
    if undocumented:
        plan.notices.append(
            ngettext(
                "Payments to the heirs of {count} insured are held until the death and the "
                "document that names the heirs are recorded.",
                "Payments to the heirs of {count} insureds are held until the death and the "
                "document that names the heirs are recorded.",
                undocumented,
            )
        )
    if unapproved:
        plan.notices.append(
            ngettext(
                "The heirs of {count} insured are waiting for a supervisor's approval before they "
                "are paid.",
                "The heirs of {count} insureds are waiting for a supervisor's approval before "
                "they are paid.",
                unapproved,
            )
        )
