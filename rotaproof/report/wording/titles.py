"""Names for sets of rules, for their rules and limits, and for the two sides of a comparison."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rotaproof.language import RuleSet
from rotaproof.language.changes import limit_subject
from rotaproof.language.ruleset import UserChange
from rotaproof.phrases import in_quotes, joined


class Side(NamedTuple):
    """One side of a comparison, with the name that the report gives it."""

    name: str  # as it stands in mid-sentence: "the proposal"
    rules: RuleSet

    def verb(self, singular: str, plural: str) -> str:
        """Return the name followed by whichever form of a verb agrees with it.

        >>> Side("the current rules", None).verb("is", "are")
        'the current rules are'
        >>> Side("the New Deal with pay bands", None).verb("is", "are")
        'the New Deal with pay bands is'
        """
        head = re.split(r"[,(]| (?:at|for|from|in|of|on|plus|with) ", self.name)[0].rstrip()
        is_plural = head.endswith("s") and not head.endswith(("'s", "ss"))
        return f"{self.name} {plural if is_plural else singular}"


def set_name(rules: RuleSet) -> str:
    """Return a set's short title as it stands in mid-sentence. It never passes off changed rules as the originals."""
    name = _in_mid_sentence(rules.short_title or rules.title)
    return f"{name} (modified)" if rules.is_modified else name


def full_title(rules: RuleSet) -> str:
    """Return the title that a set had before any changes, as it stands in mid-sentence."""
    return _in_mid_sentence(rules.original_title or rules.title)


def _in_mid_sentence(title: str) -> str:
    title = re.sub(r"^An? (?=[a-z])", lambda article: article[0].lower(), title)
    return re.sub(r"(^| and | plus )The ", r"\1the ", title)


def sides(a: RuleSet, b: RuleSet) -> tuple[Side, Side]:
    """Give the two sides of a comparison names that a person would use, and that differ.

    >>> from rotaproof import load_rules
    >>> [side.name for side in sides(load_rules("england"), load_rules("england:max-week=60h"))]
    ['the current rules', 'the proposal']
    >>> [side.name for side in sides(load_rules("england"), load_rules("new-deal"))]
    ["England's contract", 'the New Deal']
    """
    one_set = _are_one_set(a, b)
    names = [set_name(a), set_name(b)]
    # A side is still the current rules if it only leaves out the same rules as the other.
    same_rules = one_set and [rule.name for rule in a.rules] == [rule.name for rule in b.rules]
    only_readings_differ = same_rules and all(change.is_reading for change in set(a.changes) ^ set(b.changes))
    changed = [bool(rules.adjustments) if same_rules else rules.is_modified for rules in (a, b)]
    if all(changed):
        noun = "reading" if only_readings_differ and a.changes != b.changes else "proposal"
        names = [f"the first {noun}", f"the second {noun}"]
    elif any(changed):
        proposal = changed.index(True)
        names[proposal] = "the alternative reading" if only_readings_differ else "the proposal"
        if one_set:
            names[1 - proposal] = "the default reading" if only_readings_differ else "the current rules"
    if not one_set and a.original_title == b.original_title:
        names = [full_title(a)] * 2  # neither is known to be a proposal to change the other
    are_files = all(".rules" in rules.name.lower() for rules in (a, b))
    if are_files and names[0].casefold() == names[1].casefold():  # two files can have one title
        names = [f"the rules in {without_folders(rules.name)}" for rules in (a, b)]
    if names[0].casefold() == names[1].casefold() or (a.built_in and b.built_in and one_set and not any(changed)):
        names = ["the first set of rules", "the second set of rules"]
    return Side(names[0], a), Side(names[1], b)


def _are_one_set(a: RuleSet, b: RuleSet) -> bool:
    """Check whether two sides are versions of one set, so that their changes are all that they differ by.

    Two files with one title need not be. A file with a built-in set's title has its changes from that set listed.
    """
    if a.original_title != b.original_title:
        return False
    return a.built_in or b.built_in or _without_items(a.name) == _without_items(b.name)


def _without_items(spec: str) -> list[str]:
    return [re.sub(r":[^:\\]*=.*", "", each) for each in spec.split(" + ")]


def _own_changes(rules: RuleSet, other: RuleSet) -> list[UserChange]:
    """List the changes to one side, less any that the other side has too if both are versions of one set."""
    if not _are_one_set(rules, other):
        return list(rules.changes)
    return [change for change in rules.changes if change not in other.changes]


def _shared_changes(a: RuleSet, b: RuleSet) -> str:
    """Describe the changes that both sides have, without quoting a rule's title that gives just one side's limit."""
    texts_in_b = {change.text for change in b.changes}
    shared = [change for change in a.changes if change in b.changes]
    clauses = [list_of_changes(change for change in shared if change.text in texts_in_b)]
    for change in shared:
        if change.text not in texts_in_b:
            clauses.append("the same rules are left out" if change.name == "only" else change.by_name)
    return "; ".join(filter(None, clauses))


def name_with_changes(rules: RuleSet) -> str:
    """Name a set together with its changes, for a picture that stands alone, where "the proposal" means nothing."""
    if not rules.is_modified:
        return set_name(rules)
    return f"{full_title(rules)}, changed so that {list_of_changes(rules.changes)}"


def introductions(a: Side, b: Side) -> list[str]:
    """Say which rules each side's name stands for, where the name does not, and what was changed in them."""
    sentences = []
    one_set = _are_one_set(a.rules, b.rules)
    if one_set:
        sentences.append(f"Both sets of rules are versions of {full_title(a.rules)}.")
        if shared := _shared_changes(a.rules, b.rules):
            sentences.append(f"In both, {shared}.")
    for side, other in ((a, b), (b, a)):
        # A name such as "the New Deal" is unclear beside "the on-call New Deal".
        is_short_title = side.name == _in_mid_sentence(side.rules.short_title) != full_title(side.rules)
        if is_short_title and set(side.name.split()) < set(other.name.split()):
            sentences.append(f"Here, {side.name} means {full_title(side.rules)}.")
        changes = list_of_changes(_own_changes(side.rules, other.rules))
        if changes and side.rules.is_modified and not one_set:
            sentences.append(f"In {side.name}, which is based on {full_title(side.rules)}, {changes}.")
        elif changes:
            sentences.append(f"In {side.name}, {changes}.")
        elif one_set and (readings := _readings_replaced(side.rules, other.rules)):
            sentences.append(f"In {side.name}, {readings}.")
    return sentences


def _readings_replaced(rules: RuleSet, other: RuleSet) -> str:
    """Describe this side's readings of the rules and terms for which the other side has chosen another."""
    replaced = {change.name for change in _own_changes(other, rules) if change.is_reading}
    terms = [term for name, term in rules.choices.items() if name in replaced]
    return "; ".join(each.title for term in terms for each in term.readings if each.name == term.reading and each.title)


def list_of_changes(changes: Iterable[UserChange]) -> str:
    """Describe changes to the rules as clauses: '“work in any one week” is 60h instead of 72h'."""
    clauses = []
    for change in changes:
        if change.subject:
            clauses.append(f"{in_quotes(change.subject)} is {change.now} instead of {change.before}")
        else:
            clauses.append(change.text)
    return "; ".join(clauses)


def changes_made(rules: RuleSet) -> str:
    """Return the one sentence in a report that says how the rules were changed. It is empty if they were not."""
    if rules.changes:
        return f"The rules were changed so that {list_of_changes(rules.changes)}."
    return f"The rules are {rules.in_a_sentence}." if rules.is_modified else ""  # a file's own change was undone


def without_folders(spec: str) -> str:
    """Take the folders out of the paths in a SPEC, since a report is sent to people who need not learn them."""
    return " + ".join(
        re.sub(r"^.*[/\\](?=[^/\\]*\.rules)", "", each, flags=re.IGNORECASE) for each in spec.split(" + ")
    )


def rule_titles(rules: RuleSet, names: Iterable[str]) -> str:
    """List the titles of some of a set's rules, each in quotation marks."""
    titles = {rule.name: rule.title for rule in rules.rules}
    return joined(in_quotes(titles[name]) for name in names)


def limit_title(rules: RuleSet, name: str) -> str:
    """Return a limit's title, or its name if it has none, in quotation marks."""
    title = next((limit.title for limit in rules.limits if limit.name == name), "")
    return in_quotes(limit_subject(title) or name)


def not_checked(rules: RuleSet, opening: str = "Not checked") -> str:
    """List what a verdict under these rules leaves out. Empty if the set names nothing."""
    return f"{opening}: {'; '.join(rules.unchecked)}." if rules.unchecked else ""
