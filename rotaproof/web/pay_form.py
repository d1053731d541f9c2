"""The part of a form that chooses a pay scheme. Its fields are those of rules, on the side "pay"."""

import re

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.phrases import quoted
from rotaproof.web.examples import suggested
from rotaproof.web.fields import parsed
from rotaproof.web.jobs import Form
from rotaproof.web.pages import Errors, beside
from rotaproof.web.rule_form import built_in_set, changes_to, chosen_rules


def with_a_scheme(form: Form) -> Form:
    """Unless one is chosen, the scheme that goes with the rules, with the same limits and readings."""
    schemes = suggested().schemes
    name = next((name for name in form.getlist("rules") if name in schemes), None)
    if "pay" in form or name is None:
        return form
    filled, scheme = form.copy(), schemes[name]
    filled["pay"] = scheme
    for item, value in changes_to(form, "rules", name, {}).items():
        if item in built_in_set(scheme).adjustable:
            filled[f"pay.{scheme}:{item}"] = value
    return filled


def chosen_scheme(form: Form, errors: Errors) -> RuleSet | None:
    scheme = chosen_rules(with_a_scheme(form), "pay", "your pay scheme", errors)
    if scheme and (salary := parsed(form, "pay.salary", _pounds, errors)):
        with beside("pay.salary", errors):
            return scheme.adjusted(f"salary={salary}")
        return None
    return None if "pay.salary" in errors else scheme


def _pounds(text: str) -> str:
    if not re.fullmatch(r"£?([0-9]{1,7}|[0-9]{1,3}(,[0-9]{3}){1,2})(\.[0-9]{2})?", text):
        raise InputError(f"{quoted(text)} is not a sum of money", detail="Write it like £54,499.")
    return text.replace(",", "")
