"""The card on Today that leads a new office through setting up."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QFrame, QGridLayout, QPushButton

from sifdesk.language import _
from sifdesk.office.core.rights import RIGHTS_OF, ROLES, Right
from sifdesk.office.today.first_steps import FirstStep, hide_steps, skip_step
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, button, column, confirm, label, restyle, row

_ACROSS = 4
_LOOKS = ("primary", "")  # of the buttons for a step's two ways


class FirstSteps(QFrame):
    def __init__(self, context: AppContext, steps: Sequence[FirstStep]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._context, self._steps, self._chosen = context, steps, 0
        self.buttons: list[QPushButton] = []
        grid, group = QGridLayout(), QButtonGroup(self)
        for at in range(len(steps)):
            self.buttons.append(made := button("\n", partial(self._choose, at), "step"))
            made.setCheckable(True)
            group.addButton(made)
            grid.addWidget(made, at // _ACROSS, at % _ACROSS)
        self._advice = label()
        self._ways = [button("", partial(self._go, at), look) for at, look in enumerate(_LOOKS)]
        self._skip = button(_("Skip this step"), self._skip_step)
        self._hide = button(_("Hide these steps…"), self._hide_steps)
        heading = label(_("Set up the office"), "heading")
        tools = row(*self._ways, STRETCH, self._skip, self._hide)
        self.setLayout(column(heading, grid, self._advice, tools, margin=12))

    def show_steps(self, steps: Sequence[FirstStep]) -> None:
        """Show how far the office has come, and open the first step that is waiting."""
        self._steps = steps
        following = next(at for at, step in enumerate(steps) if step.is_waiting)
        for at, (step, shown) in enumerate(zip(steps, self.buttons, strict=True)):
            waiting = _("Next") if at == following else _("To do")
            state = _("Done") if step.is_done else _("Skipped") if step.is_skipped else waiting
            shown.setText(f"{at + 1}. {step.title}\n{state}")
            restyle(shown, "done", step.is_done)
        self._choose(following)

    def _choose(self, chosen: int) -> None:
        self._chosen, step, rights = chosen, self._steps[chosen], self._context.access.rights
        self.buttons[chosen].setChecked(True)
        ways = step.ways if step.right in rights else ()
        self._advice.setText(step.advice if ways else f"{step.advice} {_who_can(step.right)}")
        for at, shown in enumerate(self._ways):
            shown.setVisible(at < len(ways))
            shown.setText(ways[at].label if at < len(ways) else "")
        self._skip.setVisible(Right.SET_UP in rights and step.is_waiting)
        self._hide.setVisible(Right.SET_UP in rights)

    def _go(self, way: int) -> None:
        self._context.go(*self._steps[self._chosen].ways[way].place)

    def _skip_step(self) -> None:
        office, key = self._context.office, self._steps[self._chosen].key
        self._context.run(_("Saving"), lambda progress: skip_step(office, key))

    def _hide_steps(self) -> None:
        office = self._context.office
        confirm(
            self,
            _("Hide these steps for good, for every user? The guide lists them too."),
            _("Hide them"),
            lambda: self._context.run(_("Saving"), lambda progress: hide_steps(office)),
        )


def _who_can(right: Right) -> str:
    roles = ", ".join(_(name) for role, name in ROLES.items() if right in RIGHTS_OF[role])
    return _(
        "This step needs one of these roles: {roles}. The administrator gives roles under "
        "Settings > Users.",
        roles=roles,
    )
