"""Rules for tests: seeded random rule files, and every variant of the built-in rules."""

import re
from functools import cache
from typing import NamedTuple

from rotaproof.language import built_in_names, load_rules, parse_rules, tree, vocabulary
from rotaproof.language.typecheck import expressions
from rotaproof.rota.times import WEEKDAYS


class BuiltInVariant(NamedTuple):
    """One meaning of a built-in rule, and a SPEC that loads it."""

    spec: str  # loads this rule alone, with these readings in force
    clauses: tuple


@cache
def built_in_variants():
    """Each distinct meaning that a built-in rule can have."""
    found = {}
    for name in sorted(built_in_names(), key=lambda name: (name == "scotland", name)):
        for rule in _with_every_reading_restored(name).rules:
            for variant in rule.variants:
                items = [f"only={rule.name}", *(f"{owner}={reading}" for owner, reading in variant.choices)]
                found.setdefault(variant.clauses, BuiltInVariant(f"{name}:{','.join(items)}", variant.clauses))
    return tuple(found.values())


def _with_every_reading_restored(name):
    """A reading that is set aside can still be chosen, so it must be tested too."""
    rules, lines = load_rules(name), []
    for term in rules.choices.values():
        for reading in (each.name for each in term.readings if each.set_aside):
            lines += [f"use {term.name} = {reading}", f"use {term.name} = {term.reading}"]
    return parse_rules("\n".join([f"include {name}", *lines])) if lines else rules


@cache
def england_with_10h_in_doubt():
    """England's rules, with the reading restored by which a shift of exactly 10h is long."""
    return parse_rules("include england\nuse long-shift = from-10h\nuse long-shift = over-10h")


def random_rules(rng, rules=1):
    """Return a set of so many random rules."""
    return parse_rules(random_rule_text(rng, rules))


def random_rule_text(rng, rules=1):
    """A valid file of so many rules, with limits at which ordinary rotas both pass and fail."""
    writer = _Writer(rng)
    for _ in range(rng.randint(0, 2)):
        writer.term()
    for number in range(rules):
        writer.rule(f"rule-{number}")
    return "\n".join(writer.lines) + "\n"


def filled_in(rng, pattern):
    """A phrase with each gap filled."""
    return _Writer(rng).fill(pattern)


_TIMES = ["00:00", "02:00", "03:00", "06:00", "08:00", "09:00", "16:00", "20:00", "23:00"]
# For each scope: the lengths that it may name, in hours, and the usual length of its intervals if that is another.
_SCOPES = {
    "CLASS": (tree.Each, [], 11),
    "gap": (tree.Gap, [], 20),
    "stretch": (tree.Stretch, [8, 11, 24, 35, 48], 100),
    "span": (tree.Span, [24, 72, 100, 168, 336], None),
    "run": (tree.Run, [], 90),
    "window of DURATION from": (tree.Window, [24, 48, 168, 216, 336], None),
    "window": (tree.Rolling, [5, 24, 30, 100, 168, 336], None),
    "block": (tree.Block, [24, 72, 168, 336, 672], None),
    "whole": (tree.Whole, [], 500),
}
# For each measure, by its opening words: its usual value, given the hours in the interval.
_HOURS = {
    "total over": lambda hours: hours / 8,
    "length of": lambda hours: 9,
    "work in weeks": lambda hours: hours / 8,
    "length": lambda hours: hours,
    "rota length": lambda hours: 400,
    "rest after": lambda hours: 24,
    "time within": lambda hours: 4,
    "longest rest": lambda hours: min(hours / 2, 48),
    "second longest rest": lambda hours: min(hours / 5, 24),
    "work replacing": lambda hours: 8,
    "leave": lambda hours: hours / 12,
    "on-call time": lambda hours: hours / 10,
    "duty": lambda hours: max(hours / 3, 10),
    "work": lambda hours: max(hours / 3, 10),
    "shift time": lambda hours: max(hours / 3, 10),
}
_NUMBERS = {
    "days to next": lambda hours: 2,
    "number of": lambda hours: hours / 90,
    "calendar days": lambda hours: hours / 24,
    "weeks with leave": lambda hours: hours / 300,
    "days": lambda hours: hours / 24,
    "weeks": lambda hours: hours / 168,
    "weekends": lambda hours: hours / 200,
    "count": lambda hours: hours / 40,
    "free": lambda hours: hours / 90,
    "leave days": lambda hours: 1.5,
    "working leave days": lambda hours: 1.5,
    "unreplaced": lambda hours: 1,
}
_SUMS = ["length", "length / 2", "end time - 20:00", "min(work, 9h)", "duty during (TIME to TIME)", "duty next day"]
_CONDITIONS = ("starts on", "next is", "rota repeats")


class _Place(NamedTuple):
    """The scope in which a condition stands."""

    kind: type
    hours: float
    stream: str = ""
    fitted: bool = False  # the whole rota may stand in for it


class _Writer:
    def __init__(self, rng):
        self.rng = rng
        self.lines = ["format 1"]
        self.streams = {
            str(stream): str(stream) for stream in expressions.STREAM_WORDS.values()
        }  # of each kind of shift

    def chance(self, chance):
        return self.rng.random() < chance

    def readings(self, body):
        if self.chance(0.75):
            return [body()]
        return [f'reading {name} "it is read the {name} way": {body()}' for name in ("first", "second")]

    def term(self):
        pattern = self.rng.choice([each.pattern for each in (*vocabulary.CLASSES, *vocabulary.CLASSES[:2])])
        base = "on-call" if "joined" in pattern else self.items()
        stream = "joined" if "joined" in pattern else self.streams[base]

        def definition():
            if "joined" in pattern and self.chance(0.5):
                return self.fill(pattern, base)
            return f"{self.fill(pattern, base)} where {self.condition(_Place(tree.Each, 11, stream), 1)}"

        name, readings = f"kind-{len(self.streams)}", self.readings(definition)
        heading = f"term {name}:" if len(readings) == 1 else f"term {name}"
        self.lines += [heading, *(f"  {each}" for each in readings)]
        self.streams[name] = stream

    def rule(self, name):
        readings = self.readings(lambda: "\n    ".join(self.clause() for _ in range(1 + self.chance(0.15))))
        self.lines += [f"rule {name}", *(f"  {each}" for each in readings)]

    def items(self):
        return self.rng.choice(["shift", "duty", *self.streams, *list(self.streams)[4:] * 3])

    def fill(self, pattern, items=None, hours=(8, 24, 36)):
        rng = self.rng
        gaps = {
            "CLASS": lambda: items or self.items(),
            "DURATION": lambda: f"{rng.choice(hours)}h",
            "TIME": lambda: rng.choice(_TIMES),
            "WEEKDAY": lambda: rng.choice(WEEKDAYS),
            "TIMES": lambda: f"({self.fill(rng.choice(vocabulary.TIMES).pattern)})",
            "SUM": lambda: f"({self.fill(rng.choice(_SUMS))})",
            "NUMBER": lambda: str(rng.choice((1, 2, 5))),
        }
        return re.sub("[A-Z]+", lambda gap: gaps[gap[0]](), pattern)

    def clause(self):
        rng = self.rng
        extra = ["whole rota", "CLASS", "CLASS", "CLASS", "window of DURATION"]
        pattern = rng.choice([*(phrase.pattern for phrase in vocabulary.SCOPES), *extra])
        kind, lengths, usual = next(value for opening, value in _SCOPES.items() if pattern.startswith(opening))
        items = rng.choice(("shifts", "duty")) if kind is tree.Gap else self.items()
        length = rng.choice(lengths or [0])
        place = _Place(kind, usual or length, self.streams.get(items))
        head = pattern if kind is tree.Whole else f"every {self.fill(pattern, items, [length])}"
        if "fitted" in pattern:
            head = f"every block of {length}h fitted from {length // rng.choice((1, 2, 4, 24))}h to {length + 72}h"
            place = place._replace(fitted=True)
        elif kind in (tree.Rolling, tree.Window, tree.Block) and self.chance(0.2):
            head += " or whole rota if shorter"
            place = place._replace(fitted=True)
        head += " as worked" * self.chance(0.1)
        if kind is tree.Rolling:  # only these conditions can be checked exactly
            where = rng.choice(("", "", "", " where rota repeats", " where rota length >= 14d"))
            body = " and ".join(
                self.comparison(place, ("<=", "<=", "<", ">=", ">")) for _ in range(1 + self.chance(0.2))
            )
            return f"{head}{where}: {body}"
        where = f" where {self.condition(place, 1)}" if self.chance(0.25) else ""
        return f"{head}{where}: {self.condition(place, 2)}"

    def condition(self, place, depth):
        rng = self.rng
        if depth and self.chance(0.3):
            if self.chance(0.25):
                return f"not ({self.condition(place, depth - 1)})"
            return (
                f"({self.condition(place, depth - 1)} {rng.choice(('and', 'or'))} {self.condition(place, depth - 1)})"
            )
        if self.chance(0.2 if place.kind is tree.Each else 0.02):
            alike = [f"is {name}" for name, stream in self.streams.items() if stream == place.stream]
            patterns = [each for each in self.patterns(place) if each.startswith(_CONDITIONS)]
            if place.kind is tree.Each:
                patterns += alike
            return self.fill(rng.choice(patterns))
        return self.comparison(place, ("<=", "<=", "<=", "<", ">=", ">=", ">", "==", "!="))

    def patterns(self, place):
        """Those that belong to this kind of scope come up more often than those that belong to all."""
        usable = [phrase for phrase in vocabulary.MEASURES if issubclass(place.kind, phrase.scopes)]
        usable = [phrase for phrase in usable if not place.fitted or issubclass(tree.Whole, phrase.scopes)]
        own = [phrase.pattern for phrase in usable if phrase.scopes is not object]
        patterns = [phrase.pattern for phrase in usable] + own * 2
        if place.kind is tree.Run:
            patterns += ["count"] * 4
        return patterns

    def measure(self, place, wanted=None):
        """Its text, its unit and its usual value."""
        while True:
            pattern = self.rng.choice(self.patterns(place))
            hours = 24 if pattern.endswith("next day") else place.hours
            if pattern in ("start time", "end time") and not wanted:
                return pattern, "time", 0
            for unit, table in (("", _NUMBERS), ("h", _HOURS)):
                if usual := next((value for opening, value in table.items() if pattern.startswith(opening)), None):
                    if wanted is None or (unit in wanted and "longest" not in pattern):
                        return self.fill(pattern), unit, usual(hours) / (3 if "during" in pattern else 1)
                    break

    def comparison(self, place, relations):
        rng = self.rng
        figure, unit, usual = self.measure(place)
        averaged = False
        if unit != "time" and "longest" not in figure and self.chance(0.35):
            figure, usual, averaged = self.arithmetic(place, figure, unit, usual)
        value = usual * rng.choice((0, 0.3, 0.6, 0.8, 1, 1, 1.2, 1.5, 2))
        if unit == "time":
            limit = rng.choice(_TIMES)
        else:
            limit = f"{round(value)}h{rng.choice(('', '', '', '01', '30'))}" if unit else f"{round(2 * value) / 2:g}"
        if self.chance(0.2):
            self.lines.insert(1, f"let limit-{len(self.lines)} = {limit}")
            limit = self.lines[1].split()[1]
        sides = (limit, figure) if self.chance(0.1) and not averaged else (figure, limit)
        text = f" {rng.choice(relations)} ".join(sides)
        if self.chance(0.2):
            text += ' as "a figure of {}"'
        return text

    def arithmetic(self, place, figure, unit, usual):
        other, _, other_usual = self.measure(place, [unit])
        options = [
            (f"{figure} + {other}", usual + other_usual, False),
            (f"2 * {figure} - {other}", abs(2 * usual - other_usual), False),
            (f"({figure} + {other}) / 3", (usual + other_usual) / 3, False),
        ]
        if unit:
            divisors = ["weeks", "(weeks - leave days / 7)"] if place.kind in (tree.Rolling, tree.Block) else []
            if place.kind is not tree.Rolling or figure in ("duty", "work"):
                divisors.append("weeks without leave")
            options += [(f"{figure} / {divisor}", usual * 168 / place.hours, True) for divisor in divisors]
            options += [(f"{figure} / count of shifts", usual * 40 / max(place.hours, 40), True)]
        if place.kind is not tree.Rolling or not (unit or re.search("^(days|weeks)", figure) or "without" in other):
            options += [(f"{name}({figure}, {other})", pick(usual, other_usual), False) for name, pick in _PICKS]
            direction = self.rng.choice(("up", "down"))
            if not unit:
                options.append((f"round {direction}({figure} / 2)", usual / 2, False))
        return self.rng.choice(options)


_PICKS = (("max", max), ("min", min))
