"""The letter that tells the heirs of an insured how they will be paid (ruling 30)."""

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Letter, Line, Table
from sifdesk.office.books.succession import Stage, Succession, share_of
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.register.heirs import succession_of
from sifdesk.office.register.insured_summary import insureds_by_account


def succession_notices(office: Office, account: str) -> list[Letter]:
    """Compose a letter to each heir or, while none is known, one that asks who they are."""
    office.require(Right.ISSUE_LETTERS)
    succession = succession_of(office, account)
    if succession is None:
        raise Refused(_("No death is recorded on account {account}.", account=account))
    late, head = Addressee.of(insureds_by_account(office, account)[account]), letterhead(office)
    acting, letters = succession.representative, []
    for number, heir in enumerate(succession.heirs or [None], 1):
        to = late.heir(heir.name, heir) if heir else late
        fields = {
            "deceased": late.name,
            "needs_papers": succession.stage in (Stage.NO_HEIRS, Stage.NO_DOCUMENT),
            "needs_approval": succession.stage is Stage.NOT_APPROVED,
            "document": (succession.death and succession.death.document) or "",
            "representative": acting.name if acting else "",
            "is_paid": heir in succession.payees,
            # A letter may go astray, so it shows only the end of a bank account's number.
            "payee": (heir.bank_account or "").replace(" ", "")[-4:] if heir else "",
        }
        body, reference = _shares(succession, language(to.language)), f"SU/{account}/{number}"
        letters.append(
            compose("succession-notice", head, to, reference, clock.today(), fields, body)
        )
    return letters


def _shares(succession: Succession, words: Language) -> list[Table]:
    lines = [Line((one.name, str(share_of(one)))) for one in succession.heirs if share_of(one)]
    heads = (words.text(N_("Heirs")), words.text(N_("Share")))
    return [Table((76, 24), (1,), heads, lines)] if lines else []
