"""The part of a form that chooses a pay scheme. It is a rule picker named "pay"."""

from functools import cache

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.web.examples import suggested
from rotaproof.web.forms.fields import Errors, Form, beside, parse_field
from rotaproof.web.forms.rule_form import (
    built_in_set,
    built_in_sets,
    changes_to,
    chosen_rules,
    limits_named,
    with_limit,
)
from rotaproof.web.forms.values import parse_money


def with_default_scheme(form: Form) -> Form:
    """Return the form with a pay scheme chosen, if it has none yet and one goes with its rules.

    That scheme is given the same limits and readings as the rules, unless the form has others for it.
    """
    schemes = suggested().schemes
    name = next((name for name in form.getlist("rules") if name in schemes), None)
    if name is None or form.get("pay", schemes[name]) != schemes[name]:
        return form
    filled, scheme = form.copy(), schemes[name]
    filled["pay"] = scheme
    for item, value in changes_to(form, "rules", name, {}).items():
        if item in built_in_set(scheme).adjustable:
            filled.setdefault(f"pay.{scheme}:{item}", value)
    return filled


def forget_defaults(form: Form) -> None:
    """Remove the pay fields that only repeat what would be filled in anyway, so that they go on following the rules."""
    fields = [name for name in form if name.startswith("pay.") and ":" in name]
    if not fields:
        return
    without = form.copy()
    for name in fields:
        without.poplist(name)
    filled = with_default_scheme(without)
    for name in fields:
        if form[name] == filled.get(name, _usual_values().get(name)):
            form.poplist(name)


@cache
def _usual_values() -> dict[str, str]:
    """Return what each field for a limit or a reading of a pay scheme holds until it is changed."""
    usual: dict[str, str] = {}
    for set_name, rules in built_in_sets().items():
        usual |= {f"pay.{set_name}:{limit.name}": limit.text for limit in rules.limits}
        usual |= {f"pay.{set_name}:{name}": term.reading for name, term in rules.choices.items()}
    return usual


def chosen_scheme(form: Form, errors: Errors) -> RuleSet | None:
    """Return the pay scheme, or None after adding the mistakes to `errors`.

    A program that posts `pay.salary` and picks no name gives that salary to everybody.
    """
    scheme = chosen_rules(with_default_scheme(form), "pay", "your pay scheme", errors)
    salary = parse_field(form, "pay.salary", parse_money, errors)
    if not scheme or "pay.salary" in errors:
        return None
    if not salary:
        return scheme
    with beside("pay.salary", errors):
        require_salary(scheme)
        return with_limit(scheme, "salary", salary)
    return None


def require_salary(scheme: RuleSet) -> None:
    """Raise an `InputError` unless the scheme has a place for a salary."""
    if not limits_named(scheme, "salary"):
        raise InputError("this pay scheme does not use a salary, so leave this empty")
