"""Opens a short form whose answers go to a use case."""

from collections.abc import Callable, Collection, Mapping, Sequence

from sifdesk.office.core.columns import Column
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog


def ask(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    save: Callable[..., object],
    values: Mapping[str, object] | None = None,
    *,
    intro: str = "",
    warning: str = "",
    verb: str = "",
    locked: Collection[str] = (),
) -> FormDialog:
    """Open a form that starts with `values`, and calls `save` with each field as a keyword.

    An optional field that is left empty is given as None.
    """
    form = Form(context, columns, values, locked)
    dialog = FormDialog(context, title, form, lambda typed: save(**typed), intro=intro, verb=verb)
    dialog.banner.say(warning, "warning")
    dialog.open()
    return dialog
