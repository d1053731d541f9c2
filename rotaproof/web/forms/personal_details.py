"""The fields that describe one person. Each has its owner in its name, as in `about.Doctor%20A.fraction`.

The page shows the chosen person's fields and hides everybody else's, so a form says whose every value is. The last part
of a field's name is its item: one of `FACTS`, `salary`, `words`, or a limit as `personal_limits.py` names it.
"""

import json
from collections.abc import Collection
from urllib.parse import quote, unquote

from rotaproof.errors import InputError
from rotaproof.phrases import joined
from rotaproof.web.forms.fields import Errors, Form

FACTS = ("fraction", "days-a-week", "days")  # each is also a column of the table of people
IN_FORCE = "details-in-force"  # the page always sends it, with the names whose details it said were in force
DRAWN = "details-drawn"  # all the details, as they were when the page was drawn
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


def as_drawn(form: Form) -> str:
    """Return the value of the field `DRAWN`, from which the next post can tell what the user has changed."""
    return json.dumps(details_in(form))


def bring_up_to_date(form: Form, earlier: Form, names: Collection[str], person: str, errors: Errors) -> None:
    """Merge what the user changed on this page with the details in the `earlier` form, which another tab may have sent.

    The user must see the form again before any report if the details in force are not what this page led them to think.
    """
    sent, latest = details_in(form), details_in(earlier)
    drawn = _parsed(form.pop(DRAWN, ""))
    changed = {owner for owner in form.getlist(IN_FORCE) if owner and names and owner not in names}
    edited = set()
    for owner in {*sent, *latest, *drawn}:
        versions = [each.get(owner, {}) for each in (sent, latest, drawn)]
        for item in {item for each in versions for item in each}:
            sent_words, latest_words, drawn_words = (each.get(item, "").split() for each in versions)
            if sent_words != drawn_words:
                edited.add(owner)
            elif latest_words != drawn_words:
                form[field_name(owner, item)] = latest.get(owner, {}).get(item, "")
                changed.add(owner)
    if person and (others := edited - {person}):
        cause = f"the details that you just entered are for {joined(sorted(others))}, and not for {person}"
        errors["about"] = InputError(cause, detail=f"Check the details for {person} below, and then go on.")
    elif changed := changed | {owner for owner in edited if names and owner not in names}:
        cause = f"the details in force for {joined(sorted(changed))} have changed since this form was shown"
        errors["about"] = InputError(cause, detail="Check them, and then go on.")


def _parsed(drawn: str) -> dict[str, dict[str, str]]:
    """Return the details that `as_drawn` wrote, or none if the text is anything else."""
    try:
        details = json.loads(drawn)
        return {owner: {item: str(text) for item, text in items.items()} for owner, items in details.items()}
    except (ValueError, AttributeError, RecursionError):
        return {}
