"""An account's working, as text."""

from sifdesk.cli.common import say, warn
from sifdesk.language import current
from sifdesk.law.working import AnyFigure, steps
from sifdesk.office.assessment.explain import working_of
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import Draft, inputs_have_changed
from sifdesk.office.core.office import Office
from sifdesk.office.register.insured_summary import insureds_by_account


def say_working(office: Office, draft: Draft, account: str) -> None:
    words, working = current(), working_of(office, draft, account)
    origins = Origins(office, draft)
    say(f"{account}  {insureds_by_account(office, account)[account].name}")
    say(draft.title)
    told: set[int] = set()
    amounts: list[AnyFigure] = [*working.amounts, *working.last_days]
    for amount in amounts:
        say(f"\n{words.label(amount)}: {words.quantity(amount.quantity)}")
        about = None
        for step in steps([amount]):
            if id(step) in told:
                continue
            told.add(id(step))
            if step.about and step.about != about:
                about = step.about
                say(f"  {words.say(about)}")
            say(f"    {_step(step, origins)}")
            for part in step.inputs:
                if not part.formula:
                    say(f"        {_step(part, origins)}")


def warn_if_changed(office: Office, draft: Draft) -> None:
    with office.reading() as connection:
        if inputs_have_changed(connection, draft):
            warn(draft.change_warning)


def _step(figure: AnyFigure, origins: Origins) -> str:
    words = current()
    formula = f"{words.formula(figure)} = " if figure.formula else ""
    cited = [
        words.section(figure.section),
        origins.describe(figure.source) if figure.source else "",
    ]
    where = f"  [{'; '.join(filter(None, cited))}]" if any(cited) else ""
    return f"{words.label(figure)}: {formula}{words.quantity(figure.quantity)}{where}"
