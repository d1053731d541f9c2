"""The rule picker, which is the part of a form that chooses rules. Nothing sent through it can name a file.

A form may have several pickers, each with a name such as "a" that is called its `side`. That side's fields are `a` (the
built-in sets, or OWN), `a.text`, `a.SET.only`, and `a.SET:NAME` for each of a set's readings and limits.
"""

import re
from functools import cache, partial

from rotaproof.errors import InputError, choices
from rotaproof.language import RuleSet, built_in_names, load_rules, parse_rules
from rotaproof.language.parsing.loader import BUILT_IN
from rotaproof.language.quantity import MistakeError, literal
from rotaproof.language.ruleset import Limit
from rotaproof.language.tree import Unit
from rotaproof.phrases import quoted
from rotaproof.readers.cells.source import text_of
from rotaproof.rota.times import HOUR, WEEK, format_duration
from rotaproof.web.examples import suggested
from rotaproof.web.forms import values
from rotaproof.web.forms.fields import TIME_LIMITS, Errors, Form, Loader, beside

OWN = "own text"
_MOST_TIMES_USUAL = 3  # a larger number with no unit may be minutes, or a time such as 1230


@cache
def built_in_set(name: str) -> RuleSet:
    """Return the built-in set of rules with this name, which is never taken as a path."""
    return load_rules(_one_of(name, list(built_in_names()), "set of rules"))


def built_in_sets() -> dict[str, RuleSet]:
    """Return every built-in set of rules, by its name."""
    return {name: built_in_set(name) for name in built_in_names()}


def picker_context() -> dict[str, object]:
    """Return the values that the templates need to show a rule picker and a time limit."""
    return {"sets": built_in_sets(), "usual": suggested().usual, "own": OWN, "time_limits": TIME_LIMITS}


def loaders(*sides: str) -> dict[str, Loader]:
    """Return a loader for each side's rule file, which puts the file's text in that side's box."""
    return {f"{side}.file": partial(_load_rule_file, side) for side in sides}


def _load_rule_file(side: str, form: Form, data: bytes, name: str) -> None:
    form[side], form[f"{side}.text"] = OWN, text_of(data, None)


def chosen_rules(form: Form, side: str, own_name: str, errors: Errors) -> RuleSet | None:
    """Return the rules that one picker chooses, or None after adding its mistakes to `errors`.

    >>> form = Form({"rules": "england", "rules.england:max-shift": "12 hours"})
    >>> chosen_rules(form, "rules", "your rules", {}).name
    'england:max-shift=12h'
    """
    names = form.getlist(side)
    mistakes: Errors = {}
    rules = None
    if names == [OWN]:
        with beside(f"{side}.text", mistakes):
            rules = parse_rules(form.get(f"{side}.text", ""), own_name)
    else:
        with beside(side, mistakes):
            rules = _load_built_in_sets(form, side, mistakes)
    errors.update(mistakes)
    return None if mistakes else rules


def _load_built_in_sets(form: Form, side: str, errors: Errors) -> RuleSet | None:
    """Load the sets that are ticked. A limit that they refuse is added to `errors` under its own field."""
    names = form.getlist(side)
    if not names:
        raise InputError("choose a set of rules")
    if OWN in names:
        hint = "Untick the others. To use a set as well as your own rules, add a line to your text, such as: include "
        raise InputError("your own rules cannot be ticked together with a set", detail=hint + suggested().usual[0])
    specs = [_spec(form, side, name, errors) for name in names]
    try:
        return load_rules(specs)
    except InputError:
        for name in names:
            rules = built_in_set(name)
            for item, value in changes_to(form, side, name, errors).items():
                if item not in rules.choices:
                    with beside(f"{side}.{name}:{item}", errors):
                        with_limit(rules, item, value)
        if not errors:
            raise
    return None


def open_for_editing(form: Form, errors: Errors) -> bool:
    """If an Edit button was pressed, put that set's text in its side's box, and return True.

    The readings and limits that were chosen are added to the text.
    """
    if "edit" not in form:
        return False
    side, _, name = form.pop("edit").partition(".")
    with beside(side, errors):
        rules = built_in_set(name)
        text = (BUILT_IN / f"{name}.rules").read_text("utf-8")
        # The old title would put the set's authority behind rules that are no longer its own.
        lines = [re.sub(r'(?m)^title "([^"]*)".*', r'title "Edited from: \1" "The edited rules"', text, count=1)]
        limits = {limit.name for limit in rules.limits}
        for item, value in changes_to(form, side, name, errors).items():
            keyword = "set" if item in limits else "use"
            lines.append(f"{keyword} {item} = {value}")
        only = _only_rule(form, side, name)
        if only:
            lines += [f"drop {rule.name}" for rule in rules.rules if rule.name != only]
        if not errors:
            form[side], form[f"{side}.text"] = OWN, "\n".join(lines)
    return True


def _spec(form: Form, side: str, name: str, errors: Errors) -> str:
    """Return a set's name with the form's changes to it, as `load_rules` takes them."""
    items = [f"{item}={value}" for item, value in changes_to(form, side, name, errors).items()]
    only = _only_rule(form, side, name)
    if only:
        items.append(f"only={only}")
    return f"{name}:{','.join(items)}" if items else name


def _only_rule(form: Form, side: str, name: str) -> str:
    """Return the name of the one rule of a set that is to be used, or nothing if they all are."""
    only = form.get(f"{side}.{name}.only", "")
    return only and _one_of(only, [rule.name for rule in built_in_set(name).rules], "rule")


def changes_to(form: Form, side: str, name: str, errors: Errors) -> dict[str, str]:
    """Return the readings and limits that differ from the set's own. Each is a known name or a value, never a path."""
    rules = built_in_set(name)
    changes = {}
    for item, term in rules.choices.items():
        field = f"{side}.{name}:{item}"
        reading = form.get(field, term.reading)
        if reading != term.reading:
            with beside(field, errors):
                changes[item] = _one_of(reading, [each.name for each in term.readings], "reading")
    for limit in rules.limits:
        field = f"{side}.{name}:{limit.name}"
        text = form.get(field, limit.text).strip()
        if text != limit.text:
            with beside(field, errors):
                value = parse_limit(limit, text)
                if value != limit.text:
                    changes[limit.name] = value
    return changes


def _one_of(name: str, valid: list[str], noun: str) -> str:
    if name not in valid:
        raise InputError(f"unknown {noun} '{name}'", detail=choices(name, valid))
    return name


def limits_named(rules: RuleSet, name: str) -> list[Limit]:
    """Find the limits with this name. Where sets are joined there may be several, such as `wtr/max-average`."""
    return [limit for limit in rules.limits if limit.name == name or limit.name.endswith(f"/{name}")]


def parse_limit(limit: Limit, text: str) -> str:
    """Return what was typed for a limit as the rule language writes it. A bare number is in the limit's own unit."""
    if not text:
        raise InputError("this limit needs a value", detail=f"The usual value is {limit.text}.")
    if limit.name == "fraction":
        return values.parse_share_of_full_time(text)
    if limit.name == "days-a-week":
        return values.parse_days_a_week(text)
    if limit.is_share:
        return values.parse_share(text)
    if is_rule_value(limit, text):
        values.refuse_doubtful_decimal(text)
        return text
    if limit.unit is Unit.MONEY:
        return values.parse_money(text)
    if limit.unit is Unit.TIME:
        hours, minutes = divmod(values.parse_clock(text), HOUR)
        return f"{hours:02}:{minutes:02}"
    if limit.unit is Unit.NUMBER:
        return str(values.parse_number(text, limit.title))
    usual_unit = next((letter for letter in limit.text if letter in "wdhm"), "h")
    length = values.parse_length(
        re.sub(r"(?i)( a | per | ?/ ?)w(ee)?k$", "", text) if "a week" in limit.title else text, usual_unit
    )
    if re.fullmatch(r"[0-9.]+", text) and length > _MOST_TIMES_USUAL * limit.value:
        advice = f"Write it like 12h30 or 30 mins. The usual value is {limit.text}."
        raise InputError(f"{quoted(text)} needs a unit, because it is far from the usual value", detail=advice)
    if usual_unit == "w" and length % WEEK == 0:
        return f"{length // WEEK}w"
    return format_duration(length)


def is_rule_value(limit: Limit, text: str) -> bool:
    """Check whether the text is already a value of this limit's kind in the rule language."""
    is_a_count = not limit.is_share and limit.value.denominator == 1 and limit.value != 1
    if is_a_count and "%" in text:  # 25% of weekends is not "1 weekend in 0.25"
        return False
    try:
        return literal(text).unit is limit.unit
    except MistakeError:
        return False


def with_limit(rules: RuleSet, name: str, value: str) -> RuleSet:
    """Return the rules with one limit changed. If they refuse the value, say so without quoting the rule language."""
    try:
        return rules.adjusted(f"{name}={value}")
    except InputError:
        usual = limits_named(rules, name)[0]
        advice = f"The usual value is {usual.text}." if usual.value else ""
        raise InputError(f"{quoted(value)} is outside the range that these rules can use", detail=advice) from None
