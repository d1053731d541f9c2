"""The page's menus: three journeys along the top, each with a few tasks as tabs."""

from typing import NamedTuple

from flask import url_for


class RotaTask(NamedTuple):
    """Something that can be asked about a rota that has been given."""

    journey: str
    title: str


JOURNEYS = {
    "check": ("check.home", "Is my rota legal?"),
    "plan": ("check.fix", "Fix or design a rota"),
    "compare": ("questions.compare", "Compare rules"),
}
ROTA_TASKS = {
    "check": RotaTask("check", "Verdict"),
    "pay": RotaTask("check", "Hours and pay"),
    "change": RotaTask("check", "Swap or extra shift"),
    "note": RotaTask("check", "Write to the guardian"),
    "repair": RotaTask("plan", "Repair"),
    "overruns": RotaTask("plan", "Allow for overruns"),
}
_OTHER_TASKS = {"design": "plan", "compare": "compare", "worst": "compare"}


def journey_of(task: str) -> str:
    """Return the journey that a task belongs to, or nothing for a page that has no task."""
    if task in ROTA_TASKS:
        return ROTA_TASKS[task].journey
    return _OTHER_TASKS.get(task, "")


def form_address(task: str, upload: str, report: str) -> str:
    """Return the address of a task's form, as it was filled in for this upload or this report."""
    if task in ROTA_TASKS:
        return url_for("check.rota", token=upload, task=None if task == "check" else task)
    return url_for(f"questions.{task}", after=report)
