"""The fields that describe one person. Each has its owner in its name, as in `about.Doctor%20A.fraction`.

The page shows the chosen person's fields and hides everybody else's, so a form says whose every value is. The last part
of a field's name is its item: one of `FACTS`, `salary`, `words`, or a limit as `personal_limits.py` names it.
"""

from collections.abc import Collection
from urllib.parse import quote, unquote

from rotaproof.errors import InputError
from rotaproof.phrases import joined
from rotaproof.web.forms.fields import Errors, Form

FACTS = ("fraction", "days-a-week", "days")  # each is also a column of the table of people
IN_FORCE = "details-in-force"  # the page always sends it, with the names whose details it said were in force
UNSEEN = "details-unseen"  # the names of the personal fields that the page had hidden
_WITHOUT_OWNER = {f"own.{fact}": fact for fact in FACTS} | {"pay.salary": "salary", "note.words": "words"}


def field_name(owner: str, item: str) -> str:
    """Return the name of one of a person's fields. The owner is encoded, since a name can hold any character.

    >>> field_name("Dr. O'Neil", "fraction")
    'about.Dr%2E%20O%27Neil.fraction'
    """
    return f"about.{quote(owner, safe='', errors='replace').replace('.', '%2E')}.{item}"


def details_in(form: Form) -> dict[str, dict[str, str]]:
    """Return the text of each personal field that is filled in, by its owner and then by its item."""
    details: dict[str, dict[str, str]] = {}
    for name, texts in form.lists():
        text = " ".join(texts).strip()
        if name.startswith("about.") and text:
            owner, _, item = name.removeprefix("about.").partition(".")
            details.setdefault(unquote(owner), {})[item] = text
    return details


def give_owner(form: Form, person: str, posted: Collection[str]) -> None:
    """Rename the fields that were `posted` with no owner, such as `own.fraction`, as this person's."""
    for name, item in _WITHOUT_OWNER.items():
        if name in posted:
            form.setlistdefault(field_name(person, item)).extend(form.poplist(name))


def keep_from_other_tasks(form: Form, earlier: Form, task: str) -> None:
    """Add the salaries and notes that were sent earlier, since a program need not repeat another task's fields."""
    for owner, details in details_in(earlier).items():
        for item, its_task in (("salary", "pay"), ("words", "note")):
            if item in details and task != its_task:
                form.setdefault(field_name(owner, item), details[item])


def bring_up_to_date(form: Form, earlier: Form, names: Collection[str], errors: Errors) -> None:
    """Take from the `earlier` form each detail that this one did not show, since another tab may have changed it.

    If that or a change to the rota alters what the page said was in force, the user must see it before any report.
    """
    changed = {owner for owner in form.getlist(IN_FORCE) if owner and names and owner not in names}
    unseen = form.poplist(UNSEEN)
    sent, latest = details_in(form), details_in(earlier)
    for owner in {*sent, *latest}:
        for item in {*sent.get(owner, ()), *latest.get(owner, ())}:
            name, text = field_name(owner, item), latest.get(owner, {}).get(item, "")
            was_shown = name in form and name not in unseen
            if not was_shown and text.split() != sent.get(owner, {}).get(item, "").split():
                form[name] = text
                changed.add(owner)
    if changed:
        cause = f"the details in force for {joined(sorted(changed))} have changed since this form was shown"
        errors["about"] = InputError(cause, detail="Check them, and then go on.")
