"""Keeps what was entered about one person from being applied to the next name that is chosen.

The hidden field `details-for` names the person whom the form's personal fields describe. In a browser that runs
scripts, `page.js` clears those fields as soon as the name changes. This module does the same when the form arrives.
"""

from functools import cache

from rotaproof.errors import InputError
from rotaproof.web.examples import suggested
from rotaproof.web.forms.fields import Errors, Form
from rotaproof.web.forms.pay_form import with_default_scheme
from rotaproof.web.forms.rule_form import built_in_sets, limits_named

_PERSONAL = ("own.fraction", "own.days-a-week", "own.days", "pay.salary", "note.words")


@cache
def personal_fields() -> dict[str, str]:
    """Return the name of each field that describes one person, with the text that it holds until it is changed."""
    fields = dict.fromkeys(_PERSONAL, "")
    for set_name, rules in built_in_sets().items():
        for name in suggested().personal_limits:
            for limit in limits_named(rules, name):
                fields[f"rules.{set_name}:{limit.name}"] = limit.text
                fields[f"pay.{set_name}:{limit.name}"] = limit.text
    return fields


def chose_another_person(form: Form, earlier: Form) -> bool:
    """Check whether the earlier form was about one person, and this form is not about that person."""
    return _person(earlier) not in ("", _person(form))


def clear_previous_person(form: Form, earlier: Form, errors: Errors) -> None:
    """Remove what the form still holds about the person who was chosen before, and say so beside the name.

    A value that was left as it stood may be true of the new person too, or may have been overlooked. Either guess could
    give a wrong verdict, so the form is sent back. A value that was changed along with the name is the new person's.
    """
    previous = form.pop("details-for", _person(earlier))
    if previous in ("", _person(form)):
        return
    # If the form comes from an older page, as after the Back button, we cannot tell what was changed on it.
    is_latest_page = previous == _person(earlier)
    shown = with_default_scheme(earlier)
    left_over = []
    for name, usual in personal_fields().items():
        entered = _entered(form, name)
        is_unchanged = entered == _entered(shown, name)
        if entered not in ("", usual) and (is_unchanged or not is_latest_page):
            left_over.append(name)
    for name in left_over:
        form.poplist(name)
    if left_over:
        errors["person"] = InputError(
            f"the form still held details about {previous}, which have now been cleared",
            detail=f"Enter any part-time hours, pay or personal limits for {_person(form) or 'everybody'}, then go on.",
        )


def _person(form: Form) -> str:
    return form.get("person", "").strip()


def _entered(form: Form, name: str) -> str:
    """Return a field's text without regard to spaces and line endings, which a browser may change."""
    return " ".join(" ".join(form.getlist(name)).split())
