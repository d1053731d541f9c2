"""What people come to do: three journeys, each of a few tasks."""

from flask import url_for

JOURNEYS = {
    "check": ("check.home", "Is my rota legal?"),
    "plan": ("check.fix", "Fix or design a rota"),
    "compare": ("questions.compare", "Compare rules"),
}
# The tasks that are about a rota that has been given, each with its journey and its title.
ROTA_TASKS = {
    "check": ("check", "Verdict"),
    "pay": ("check", "Hours and pay"),
    "change": ("check", "Swap or extra shift"),
    "note": ("check", "Write to the guardian"),
    "repair": ("plan", "Repair"),
    "overruns": ("plan", "Allow for overruns"),
}
_OTHER_TASKS = {"design": "plan", "compare": "compare", "worst": "compare"}


def journey_of(task: str) -> str:
    return ROTA_TASKS[task][0] if task in ROTA_TASKS else _OTHER_TASKS.get(task, "")


def form_of(task: str, upload: str, report: str) -> str:
    """The address at which a report's form can be changed."""
    if task in ROTA_TASKS:
        return url_for("check.rota", token=upload, task=None if task == "check" else task)
    return url_for(f"questions.{task}", after=report)
