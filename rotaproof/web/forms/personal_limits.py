"""The limits that one person can have of their own, such as the average hours a week after opting out.

Each is an item such as `england:max-average`. It names its set, because another set's limit of the same name may be
about something else: the New Deal's `max-average` counts duty, and England's counts work.
"""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.language.ruleset import Limit
from rotaproof.phrases import capitalised
from rotaproof.web.examples import suggested
from rotaproof.web.forms.fields import Form
from rotaproof.web.forms.pay_form import with_default_scheme
from rotaproof.web.forms.personal_details import FACTS
from rotaproof.web.forms.rule_form import OWN, built_in_set, built_in_sets, chosen_rules, limits_named


class LimitField(NamedTuple):
    """A field for one of a person's own limits."""

    item: str
    label: str
    hint: str


@cache
def _built_in_limits() -> dict[str, Limit]:
    """Return each personal limit of each built-in set by its item, with the usual sets first."""
    return {
        f"{set_name}:{limit.name}": limit
        for set_name in (*suggested().usual, *built_in_sets())
        for name in suggested().personal_limits
        for limit in limits_named(built_in_set(set_name), name)
    }


def limit_to_set(item: str, form: Form, rules: RuleSet, *, for_pay: bool) -> Limit | None:
    """Return the limit that an item sets in these rules or this pay scheme, or None if it has no bearing on them.

    An item that was meant for them and has no place in them is an `InputError`, so that it is never just dropped.
    """
    limit = None
    if item in _built_in_limits():
        if _is_about_pay(item) and not for_pay:
            return None
        limit = _same_limit(item, rules)
        if for_pay and not _is_about_pay(item):
            return limit
    if limit and (for_pay or _is_chosen(item, form, "rules")):
        return limit
    raise InputError(
        f"this limit was entered for {'another pay scheme' if for_pay else 'other rules'}, and cannot be used now",
        detail="Empty this field. If the person has such a limit under what you have now chosen, enter it there.",
    )


def limit_fields(form: Form, entered: Collection[str], *, for_pay: bool) -> list[LimitField]:
    """Return a field for each limit that a person has `entered`, and for each other one that they could have."""
    items = [item for item in entered if item not in (*FACTS, "salary", "words")]
    if not for_pay:
        items = [item for item in items if not (item in _built_in_limits() and _is_about_pay(item))]
    form = with_default_scheme(form)
    for side in ("rules", "pay") if for_pay else ("rules",):
        # The picker's own limits are left out, so that a mistake in one of them does not hide these fields.
        choice = Form({name: form.getlist(name) for name in (side, f"{side}.text")})
        rules = chosen_rules(choice, side, side, {})
        if rules:
            items += _further_items(items, choice, side, rules)
    in_order = [item for item in _built_in_limits() if item in items]
    unknown = [LimitField(item, item, "") for item in items if item not in in_order]
    return [_field(item, form, for_pay=for_pay) for item in in_order] + unknown


def _further_items(items: list[str], form: Form, side: str, rules: RuleSet) -> list[str]:
    """Return an item for each personal limit of these rules that none of the `items` sets already."""
    usable = [item for item in _built_in_limits() if item in items and (side == "pay" or _is_chosen(item, form, side))]
    taken = [_same_limit(item, rules) for item in usable]
    further = []
    # The user's own text may be like several sets, and the field belongs to the one that it is most like.
    for item in sorted(_built_in_limits(), key=lambda item: -_likeness(item, rules)):
        limit = _same_limit(item, rules)
        if limit and limit not in taken and _is_chosen(item, form, side) and _is_about_pay(item) == (side == "pay"):
            taken.append(limit)
            further.append(item)
    return further


def _field(item: str, form: Form, *, for_pay: bool) -> LimitField:
    hint = ""
    is_only_choice = [_set_name(item)] == form.getlist("rules") or form.getlist("rules") == [OWN]
    if for_pay or not is_only_choice or _is_about_pay(item):
        hint = built_in_set(_set_name(item)).title
    return LimitField(item, capitalised(_built_in_limits()[item].title), hint)


def _same_limit(item: str, rules: RuleSet) -> Limit | None:
    """Find a built-in limit in rules that join, edit or include its set. Its title shows that it means the same."""
    if not _likeness(item, rules):
        return None
    original = _built_in_limits()[item]
    alike = {limit.name: limit for limit in rules.limits if limit.title == original.title}
    for name in (f"{_set_name(item)}/{original.name}", original.name, original.name.rpartition("/")[2]):
        if name in alike:
            return alike[name]
    return None


def _likeness(item: str, rules: RuleSet) -> float:
    """Return the share of the rules of an item's set that are among these rules, going by their titles."""
    titles = {rule.title for rule in built_in_set(_set_name(item)).rules}
    return len(titles & {rule.title for rule in rules.rules}) / len(titles)


def _is_chosen(item: str, form: Form, side: str) -> bool:
    """Check whether the item's set is ticked, or may be part of the user's own text."""
    return bool({_set_name(item), OWN} & set(form.getlist(side)))


def _is_about_pay(item: str) -> bool:
    return bool(built_in_set(_set_name(item)).figures)


def _set_name(item: str) -> str:
    return item.partition(":")[0]
