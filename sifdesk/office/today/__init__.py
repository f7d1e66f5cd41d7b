"""What needs doing, nearest deadline first."""

from datetime import date

from sifdesk.office.office import Office
from sifdesk.office.today import crop_years, decisions, exchange, fires, money, register, tea
from sifdesk.office.today.task import Task

_SOURCES = (
    crop_years.tasks,
    register.tasks,
    fires.tasks,
    exchange.tasks,
    decisions.tasks,
    money.tasks,
    tea.tasks,
)


def tasks(office: Office) -> list[Task]:
    rights = office.rights()
    found = [task for source in _SOURCES for task in source(office) if task.right in rights]
    return sorted(found, key=lambda task: task.deadline or date.max)
