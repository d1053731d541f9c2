"""The part of a form that chooses rules. Nothing sent through it can name a file.

Under a `side` such as "a", the fields are `a` (built-in sets, or OWN), `a.text`, `a.SET.only`, and `a.SET:NAME` for
each of a set's readings and limits.
"""

import re
from functools import cache, partial

from rotaproof.errors import InputError, choices
from rotaproof.language import RuleSet, built_in_names, load_rules, parse_rules
from rotaproof.language.parsing.loader import BUILT_IN
from rotaproof.language.quantity import UNIT_EXAMPLES, MistakeError, literal
from rotaproof.language.ruleset import Limit
from rotaproof.phrases import quoted
from rotaproof.readers.cells.source import text_of
from rotaproof.web.examples import suggested
from rotaproof.web.fields import TIME_LIMITS, Loader
from rotaproof.web.jobs import Form
from rotaproof.web.pages import Errors, beside

OWN = "own text"


@cache
def built_in_set(name: str) -> RuleSet:
    return load_rules(_one_of(name, list(built_in_names()), "set of rules"))


def built_in_sets() -> dict[str, RuleSet]:
    return {name: built_in_set(name) for name in built_in_names()}


def choices_offered() -> dict[str, object]:
    """What the picker's template needs."""
    return {"sets": built_in_sets(), "usual": suggested().usual, "own": OWN, "time_limits": TIME_LIMITS}


def loaders(*sides: str) -> dict[str, Loader]:
    """A rule file that is sent in a side's field takes the place of its own text."""
    return {f"{side}.file": partial(_load, side) for side in sides}


def _load(side: str, form: Form, data: bytes, name: str) -> None:
    form[side], form[f"{side}.text"] = OWN, text_of(data, None)


def chosen_rules(form: Form, side: str, own_name: str, errors: Errors) -> RuleSet | None:
    """None if there is a mistake, which is then in `errors`."""
    names, known = form.getlist(side), len(errors)
    if names == [OWN]:
        with beside(f"{side}.text", errors):
            return parse_rules(form.get(f"{side}.text", ""), own_name)
        return None
    with beside(side, errors):
        if not names:
            raise InputError("choose a set of rules")
        if OWN in names:
            hint = "Untick the others, and bring them in with a line each in your text, such as: include "
            raise InputError("your own rules cannot be ticked together with a set", detail=hint + suggested().usual[0])
        specs = [_spec(form, side, name, errors) for name in names]
        return load_rules(specs) if len(errors) == known else None
    return None


def open_for_editing(form: Form, errors: Errors) -> bool:
    """If an Edit button was pressed, put that set's text, with the readings and limits chosen, in the side's box."""
    if "edit" not in form:
        return False
    side, _, name = form.pop("edit").partition(".")
    with beside(side, errors):
        changes = changes_to(form, side, name, errors)
        text = (BUILT_IN / f"{name}.rules").read_text("utf-8")
        # The old title would put the set's authority behind rules that are no longer its own.
        lines = [re.sub(r'(?m)^title "', 'title "Edited from: ', text, count=1)]
        limits = {limit.name for limit in built_in_set(name).limits}
        lines += [f"{'set' if item in limits else 'use'} {item} = {value}" for item, value in changes.items()]
        if only := _only(form, side, name):
            lines += [f"drop {rule.name}" for rule in built_in_set(name).rules if rule.name != only]
        if not errors:
            form[side], form[f"{side}.text"] = OWN, "\n".join(lines)
    return True


def _spec(form: Form, side: str, name: str, errors: Errors) -> str:
    items = [f"{item}={value}" for item, value in changes_to(form, side, name, errors).items()]
    if only := _only(form, side, name):
        items.append(f"only={only}")
    return f"{name}:{','.join(items)}" if items else name


def _only(form: Form, side: str, name: str) -> str:
    only = form.get(f"{side}.{name}.only", "")
    return only and _one_of(only, [rule.name for rule in built_in_set(name).rules], "rule")


def changes_to(form: Form, side: str, name: str, errors: Errors) -> dict[str, str]:
    """The readings and limits that differ from the set's own. Each is a known name or a plain value, never a path."""
    rules = built_in_set(name)
    changes = {}
    for item, term in rules.choices.items():
        with beside(field := f"{side}.{name}:{item}", errors):
            if (reading := form.get(field, term.reading)) != term.reading:
                changes[item] = _one_of(reading, [each.name for each in term.readings], "reading")
    for limit in rules.limits:
        with beside(field := f"{side}.{name}:{limit.name}", errors):
            if (value := form.get(field, limit.text).strip()) != limit.text:
                changes[limit.name] = _value_for(limit, value)
    return changes


def _one_of(name: str, valid: list[str], noun: str) -> str:
    if name not in valid:
        raise InputError(f"unknown {noun} '{name}'", detail=choices(name, valid))
    return name


def _value_for(limit: Limit, value: str) -> str:
    try:
        if literal(value).unit is limit.unit:
            return value
    except MistakeError:
        pass
    raise InputError(
        f"{quoted(value)} will not do for this limit", detail=f"Write it like {UNIT_EXAMPLES[limit.unit]}."
    )
