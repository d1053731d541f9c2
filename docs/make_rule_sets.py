"""Writes rule-sets.md from the built-in rule files. With --print, prints it instead."""

import sys
from pathlib import Path

from rotaproof.language import built_in_names, load_rules
from rotaproof.language.ruleset import GRADES

INTRODUCTION = """\
# The built-in sets of rules

This page lists every built-in rule, with its source. `rotaproof rules SET` shows the same for one set, with each rule's
formal text. The page is made from the files in [rotaproof/rulesets](../rotaproof/rulesets), by
`python docs/make_rule_sets.py`.

A *reading* is one interpretation of a rule, and the default is in **bold**. You can
[choose another reading, or change a limit](commands.md#naming-rules). A reading that the sources contradict is
[set aside](rule-language.md#readings-that-are-set-aside): you can still choose it, but `check` does not warn about it.
A rule marked as *advice* says only what should happen, so missing it is not a breach. A *term* is a definition that
rules use, such as what counts as a night. A *figure* is a result that [`hours`](hours.md) works out, such as pay.

Each source has a grade for how well it is confirmed:
"""


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def readings(term):
    if len(term.readings) == 1:
        return ""
    lines = []
    for each in term.readings:
        name = f"**`{each.name}`**" if each.name == term.reading else f"`{each.name}`"
        aside = f" (*set aside*: {each.set_aside})" if each.set_aside else ""
        lines.append(f"{name}: {each.title}{aside}")
    return "<br>".join(lines)


def sources(term):
    return "<br>".join(f"{each.grade}: {each.text}" if each.grade else each.text for each in term.sources)


def row(term):
    advice = " (advice)" if getattr(term, "advice", False) else ""
    says = f"{term.title}. {term.note}" if term.note else term.title
    return [f"`{term.name}`{advice}", says, readings(term), sources(term)]


def section(rules, told):
    """Rows that an earlier set has already given are named, not repeated."""
    parts = [f"## `{rules.name}`\n", f"{rules.title}.\n"]
    terms = [term for term in rules.terms if term.sources or len(term.readings) > 1]
    limits = [[f"`{limit.name}`", limit.text, limit.title] for limit in rules.limits]
    for headings, rows in (
        (("Rule", "Says", "Readings", "Sources"), [row(rule) for rule in rules.rules]),
        (
            ("Figure", "Is", "Readings", "Sources"),
            [row(each) for each in rules.figures if each.sources or not each.is_step],
        ),
        (("Term", "Means", "Readings", "Sources"), [row(term) for term in terms]),
        (("Limit", "Value", "Of"), limits),
    ):
        homes = [told.setdefault((name.rpartition("/")[2].lstrip("`"), *rest), rules.name) for name, *rest in rows]
        own, shared = [], {}
        for home, cells in zip(homes, rows, strict=True):
            is_own = home == rules.name or homes.count(home) == 1  # one row alike is as likely chance as inclusion
            (own if is_own else shared.setdefault(home, [])).append(cells)
        parts += [table(headings, own)] if own else []
        parts += [
            f"{headings[0]}s as in [`{home}`](#{home}): {', '.join(cells[0] for cells in same)}.\n"
            for home, same in shared.items()
        ]
    return "\n".join([*parts, f"Not checked: {'; '.join(rules.unchecked)}.\n"] if rules.unchecked else parts)


def page():
    # A set that includes others comes after them.
    sets = [load_rules(name) for name in sorted(built_in_names(), key=lambda name: (name.startswith("scotland"), name))]
    told = {}
    contents = table(("Set", "What it is"), [(f"[`{each.name}`](#{each.name})", each.title) for each in sets])
    grades = table(("Grade", "Confirmed by"), list(GRADES.items()))
    return "\n".join([INTRODUCTION, grades, contents, *(section(each, told) for each in sets)])


if __name__ == "__main__":
    if sys.argv[1:] == ["--print"]:
        sys.stdout.buffer.write(page().encode())
    else:
        Path(__file__).with_name("rule-sets.md").write_text(page(), "utf-8", newline="\n")
