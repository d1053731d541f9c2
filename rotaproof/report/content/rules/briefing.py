"""The briefing on a comparison: one printed page that leads with the news, and names no doctor.

Every part has a greatest size, and the table of departments takes the room that is left, so the whole always fits a
sheet of A4. A browser test prints the worst case.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import PureWindowsPath
from typing import NamedTuple

from rotaproof.language.formulas import FigureUnit
from rotaproof.phrases import as_sentence, capitalised, counted, in_a_sentence, in_quotes, joined
from rotaproof.report.blocks import Block, Columns, Headline, Paragraph, Phrase, Picture, Section, Style, Table
from rotaproof.report.content.pictures import breach_mark
from rotaproof.report.content.rules.anonymity import KnownNames
from rotaproof.report.content.rules.page_space import (
    MOST_DAYS_DRAWN,
    MOST_WEEKS_DRAWN,
    rows_that_fit,
    shortened,
    text_width,
)
from rotaproof.report.content.rules.tallies import RotaTally, tally
from rotaproof.report.wording import Answer, comparisons
from rotaproof.report.wording.titles import Side, full_title, list_of_changes, sides
from rotaproof.results.comparing import Comparison, Direction, Witness
from rotaproof.results.impact import FileOutcome, Impact, RotaOutcome
from rotaproof.results.scope import Among
from rotaproof.rota.times import DAY, WEEK
from rotaproof.version import VERSION

_FEWEST_ROWS = 2
_MOST_CHANGES = 3  # on each side
_MOST_SHIFTS_LISTED = 3
_FEWEST_DAYS_DRAWN = 7
# In the widths of ordinary letters.
_NAME_WIDTH, _TITLE_WIDTH, _CHANGES_WIDTH, _SENTENCE_WIDTH = 36, 80, 170, 130


class _DepartmentLine(NamedTuple):
    """A department, or several files that share a line of the table."""

    name: str
    rotas: tuple[RotaOutcome, ...]
    files: int = 1


def briefing_blocks(result: Comparison) -> Iterator[Block]:
    """Yield the one-page briefing on two sets of rules."""
    return _Briefing(result).blocks()


class _Briefing:
    """A comparison, seen as a change from the rules `before` to the rules `after`."""

    def __init__(self, result: Comparison) -> None:
        self._result = result
        self._files = result.impact.outcomes if result.impact else ()
        people = [person for file in self._files for person in file.people]
        if result.staffing:
            people += result.staffing.demand.people
        self._names = KnownNames(people)
        a, b = sides(result.a, result.b)
        # A proposal comes after the current rules, whichever was given first.
        self._b_comes_first = b.name in ("the current rules", "the default reading")
        if not all(self._is_fit_to_print(side) for side in (a, b)):
            a, b = a._replace(name="the first set of rules"), b._replace(name="the second set of rules")
        self._a, self._b = a, b
        self._before, self._after = (b, a) if self._b_comes_first else (a, b)
        self._everybody = self._tally(rota for file in self._files for rota in file.rotas)
        self._figures = [rota.main_figure for file in self._files for rota in file.rotas if rota.main_figure]

    def blocks(self) -> Iterator[Block]:
        """Yield the whole page."""
        above: list[Block] = [
            self._headline(),
            Columns([[self._introduction(side)] for side in (self._before, self._after)]),
        ]
        needs: Block = Section("Doctors needed", [Paragraph(self._doctors())])
        if pay := self._pay():
            needs = Columns([[needs], [pay]])
        below: list[Block] = [
            needs,
            Section("A rota that shows the difference", list(self._example())),
            Section("Scope", [Paragraph(f"{self._scope()} Made by Rotaproof {VERSION}.", "soft")]),
        ]
        yield from above
        if self._result.impact:
            yield Section("By department", self._departments(self._result.impact, [*above, *below]))
        yield from below

    def _tally(self, outcomes: Iterable[RotaOutcome]) -> RotaTally:
        return tally(outcomes, b_comes_first=self._b_comes_first)

    # Text from the user's own rule files, which may be long or name somebody.

    def _quoted_from_rules(self, text: str, width: int) -> str:
        if not (self._result.a.built_in and self._result.b.built_in):
            text = self._names.removed_from(re.sub(r"(?i)\S+\.rules\b", "a file", text))
        return shortened(text, width)

    def _is_fit_to_print(self, side: Side) -> bool:
        if side.name in ("the current rules", "the proposal"):
            return True
        return not _is_named_by_file(side, side.name) and self._quoted_from_rules(side.name, _NAME_WIDTH) == side.name

    # The news.

    def _headline(self) -> Headline:
        verdict = self._verdict()
        style: Style = "strong"
        if self._everybody.rotas > self._everybody.undecided:
            news = self._news_of_rotas()
            lede = [Paragraph(" ".join(news.details)), Paragraph(verdict.text)]
            return Headline(news.headline, "bad" if self._everybody.newly_fail else style, lede)
        if self._result.relation == "undecided" or any(map(self._falls_short, self._directions)):
            style = "undecided"
        unchecked = ("None of your rotas could be checked.",) if self._result.impact else ()
        if doctors := self._news_of_doctors():
            return Headline(doctors, style, [Paragraph(" ".join((verdict.text, *unchecked)))])
        return Headline(verdict.headline, style, [Paragraph(" ".join((*verdict.details, *unchecked)))])

    def _verdict(self) -> Answer:
        found = comparisons.verdict(self._result, self._a, self._b)
        # The bounds of the search are given once, under "Scope". There is no table for "this cover" to point to.
        details = [each for each in found.details if not each.startswith("The search covered")]
        if left_out := joined(self._result.could_matter, "or"):
            details.append(f"The answer could differ for rotas with {left_out}, which were not searched.")
        if self._result.staffing and (caveats := self._result.staffing.demand.caveats):
            details.append(f"That cover {joined(caveats)}.")
        return Answer(found.headline.replace("this cover", self._cover), tuple(details))

    @property
    def _cover(self) -> str:
        """The words for the cover that was given, with its department if that can safely be named."""
        demand = self._result.staffing.demand if self._result.staffing else None
        if not demand or not demand.is_inferred:
            return "one department's cover"
        if name := self._names.department(demand.name, demand.people):
            return f"the usual cover of {in_quotes(shortened(name, _NAME_WIDTH))}"
        return "one department's usual cover"

    @property
    def _directions(self) -> tuple[Direction, Direction]:
        return self._result.a_implies_b, self._result.b_implies_a

    def _falls_short(self, direction: Direction) -> bool:
        return direction.status == "bounded" and not self._result.staffing

    def _news_of_rotas(self) -> Answer:
        """Count the rotas that would fail. The headline never lets those that fail already pass for news."""
        found, before, after = self._everybody, self._before.name, self._after.name
        unread = len(self._result.impact.unread) if self._result.impact else 0
        checked = found.rotas - found.undecided
        rotas = counted(checked, "rota")
        if found.undecided or unread:
            rotas += " that could be checked"
        details = []
        if not found.fail_before:
            against = ""
            details.append(f"None fails under {before}{'' if found.fail_after else ' either'}.")
        elif found.newly_fail or found.newly_comply:
            against = f", against {found.fail_before:,} under {before}"
            if found.newly_fail:
                details.append(f"{counted(found.newly_fail, 'rota')} would stop complying.")
            if found.newly_comply:
                details.append(f"{counted(found.newly_comply, 'rota')} would start to comply.")
        else:
            against = f", just as under {before}"
        if self._newly_broken:
            rule, number = self._newly_broken.most_common(1)[0]
            title = in_quotes(self._quoted_from_rules(rule, _TITLE_WIDTH))
            details.append(f"The rule behind most new failures is {title} ({counted(number, 'rota')}).")
        if not_chosen := sum(len(file.people) - len(file.rotas) for file in self._files):
            details.append(f"{counted(not_chosen, 'other rota was', 'other rotas were')} left out by choice.")
        if found.depend_on_reading:
            some = counted(found.depend_on_reading, "rota")
            details.append(f"For {some}, a verdict depends on how the rules or the rota are read.")
        if found.undecided:
            details.append(f"{counted(found.undecided, 'other rota is', 'other rotas are')} undecided.")
        if unread:
            details.append(f"{counted(unread, 'file')} could not be read, so nobody in {_it(unread)} is counted.")
        failing = f"{found.fail_after:,} of"
        if checked > 1 and not found.fail_after:
            failing = "None of the"
        return Answer(f"{failing} {rotas} would fail under {after}{against}.", tuple(details))

    @property
    def _newly_broken(self) -> Counter[str]:
        """For the title of each rule, how many of the rotas that would stop complying break it."""
        impact = self._result.impact
        if not impact:
            return Counter()
        failing = impact.only_b if self._b_comes_first else impact.only_a
        return Counter(title for rota in failing for title in dict.fromkeys(rule.title for rule in rota.rules))

    def _news_of_doctors(self) -> str:
        """Say that the number of doctors needed would change, if both numbers are proved to be the fewest."""
        fewest = self._result.staffing.fewest if self._result.staffing else None
        if not fewest or any(each.status != "optimal" for each in fewest):
            return ""
        before, after = reversed(fewest) if self._b_comes_first else fewest
        if before.weeks == after.weeks:
            return ""
        return (
            f"One department would need at least {counted(after.weeks, 'doctor')} under {self._after.name}, "
            f"against {before.weeks:,} under {self._before.name}."
        )

    def _introduction(self, side: Side) -> Paragraph:
        """Say which rules a side's name stands for, with the changes that the other side lacks coming first."""
        title = full_title(side.rules)
        if _is_named_by_file(side, title):
            title = "your own rules"
        text = f"{capitalised(side.name)}: {self._quoted_from_rules(title, _TITLE_WIDTH)}"
        other = self._b if side is self._a else self._a
        changes = sorted(side.rules.changes, key=lambda change: change in other.rules.changes)
        if not changes:
            return Paragraph(as_sentence(text))
        clauses = [self._quoted_from_rules(list_of_changes([change]), _CHANGES_WIDTH) for change in changes]
        shown = clauses[:_MOST_CHANGES]
        while len(shown) > 1 and text_width("; ".join(shown)) > _CHANGES_WIDTH:
            shown.pop()
        text = as_sentence(f"{text}, except that {'; '.join(shown)}")
        if more := len(clauses) - len(shown):
            text += f" There {'is' if more == 1 else 'are'} {counted(more, 'more change')}."
        return Paragraph(text)

    # Departments.

    def _departments(self, impact: Impact, rest_of_page: list[Block]) -> Iterator[Block]:
        """Yield the table of departments. If they do not all fit, those with least change share the last row."""
        rows, has_unnamed = self._rows()
        rows.sort(key=self._how_much_changes, reverse=True)
        notes = [f"“Before” is under {self._before.name}, and “after” is under {self._after.name}."]
        if has_unnamed:
            notes.append("A file's name is left out where it may be a doctor's.")
        if impact.warnings:
            notes.append(f"The full report has {counted(len(impact.warnings), 'warning')} about these files.")
        footnote = Paragraph(" ".join(notes), "soft")
        room = max(rows_that_fit([*rest_of_page, footnote]), _FEWEST_ROWS)
        if len(rows) > room:
            rows, rest = rows[: room - 1], rows[room - 1 :]
            rotas = tuple(rota for row in rest for rota in row.rotas)
            rows.append(_DepartmentLine(f"The other {sum(row.files for row in rest):,} files together", rotas))
        headings = ["Department", "Rotas", "Fail before", "Fail after"]
        if self._everybody.undecided:
            headings.append("Undecided")
        if self._figures:
            headings.append(self._figure_title)
        yield Table("Rotas that fail, by department", headings, list(map(self._cells, rows)), "figures")
        yield footnote

    def _rows(self) -> tuple[list[_DepartmentLine], bool]:
        """Return a row for each department and one for all the files of one rota, and whether any name is withheld."""
        rows: list[_DepartmentLine] = []
        single: list[FileOutcome] = []
        uses = Counter[str]()
        has_unnamed = False
        for number, file in enumerate(self._files, 1):
            if not file.rotas:
                continue
            name = self._names.department(file.file, file.people)
            has_unnamed = has_unnamed or name is None
            if len(file.people) == 1 and not file.is_rolling:
                single.append(file)
                continue
            name = shortened(name, _NAME_WIDTH) if name else f"Department in file {number}"
            uses[name] += 1
            rows.append(_DepartmentLine(name if uses[name] == 1 else f"{name} ({uses[name]})", file.rotas))
        if single:
            rotas = tuple(rota for file in single for rota in file.rotas)
            rows.append(_DepartmentLine(f"{counted(len(single), 'file')} with a single rota", rotas, len(single)))
        return rows, has_unnamed

    def _how_much_changes(self, row: _DepartmentLine) -> tuple[int, int, int]:
        found = self._tally(row.rotas)
        figure_changes = len(found.figure.falls) + len(found.figure.rises) + found.figure.other_changes
        return found.newly_fail + found.newly_comply, figure_changes, found.fail_after

    def _cells(self, row: _DepartmentLine) -> list[str | Phrase]:
        found = self._tally(row.rotas)
        after = Phrase(f"{found.fail_after:,}", "strong" if found.fail_after != found.fail_before else "plain")
        cells: list[str | Phrase] = [row.name, f"{found.rotas:,}", f"{found.fail_before:,}", after]
        if self._everybody.undecided:
            cells.append(f"{found.undecided:,}")
        if self._figures:
            cells.append(found.figure.in_brief)
        return cells

    # Doctors and pay.

    def _doctors(self) -> str:
        staffing = self._result.staffing
        if not staffing:
            return (
                "This was not worked out, because it depends on each department's cover. To find out, compare again "
                "for one department at a time, giving its rota as the cover."
            )
        if not staffing.fewest:
            return (
                f"The rules were compared for {counted(staffing.weeks or 0, 'doctor')}. To find the fewest that each "
                "set needs, compare again without giving a number of doctors."
            )
        needs = list(map(comparisons.doctors_needed_by, (self._a, self._b), staffing.fewest))
        before, after = reversed(needs) if self._b_comes_first else needs
        return (
            f"For {self._cover}, {before}, and {after}. That is on a rolling rota, with at most one duty a day for "
            "each doctor and no allowance for leave."
        )

    @property
    def _figure_title(self) -> str:
        first, _ = self._figures[0]
        return self._quoted_from_rules(first.figure.title, _NAME_WIDTH)

    def _pay(self) -> Section | None:
        with_figures = [side for side in (self._a, self._b) if side.rules.figures]
        if not with_figures:
            return None
        if len(with_figures) == 1:
            text = f"No change can be given, because only {with_figures[0].verb('has', 'have')} figures such as pay."
        elif not self._result.impact:
            text = "This was not worked out, because it depends on the rota. To find out, compare again on your rotas."
        elif not self._figures:
            text = "No change can be given, because the two sets of rules have no figure in common."
        else:
            found = self._everybody.figure
            text = f"Under {self._after.name}, the estimate of {in_a_sentence(self._figure_title)} {found.in_full}."
            if found.uncertain:
                text += f" For {counted(found.uncertain, 'rota')}, other readings give other estimates."
            has_shares = any(before.figure.unit is FigureUnit.PERCENT for before, _ in self._figures)
            if has_shares and self._result.a.original_title != self._result.b.original_title:
                text += " Each set's percentages may be of a different basic pay."
            if self._figures[0][0].figure.name != "pay":
                return Section("Figures", [Paragraph(text)])
        return Section("Pay", [Paragraph(text)])

    # The picture.

    def _example(self) -> Iterator[Block]:
        """Picture one witness: by choice, a realistic rota that breaks the rule behind most new failures."""
        ways = [(self._result.a_implies_b, self._a, self._b), (self._result.b_implies_a, self._b, self._a)]
        if self._b_comes_first:
            ways.reverse()
        refuted = [way for way in ways if way[0].witnesses]
        if not refuted:
            return
        direction, allows, forbids = refuted[0]
        realistic = [each for each in direction.witnesses if each.grade != "contrived"] or direction.witnesses[:1]
        witness = max(realistic, key=lambda each: self._newly_broken[each.rule.title])
        rule = in_quotes(self._quoted_from_rules(witness.rule.title, _TITLE_WIDTH))
        breach = self._quoted_from_rules(witness.breach.sentence, _SENTENCE_WIDTH)
        yield Paragraph(as_sentence(f"This rota meets {allows.name}, but breaks {rule} in {forbids.name}: {breach}"))
        picture, extent = _picture(witness)
        yield picture
        realism = {
            "staffed": "It gives the department's cover.",
            "workable": "A full-time doctor could be given it.",
            "contrived": "It is contrived, and not one that a doctor would be given.",
        }
        repeats = (
            f", which repeats every {counted(witness.rota.length // WEEK, 'week')}" if witness.rota.repeats else ""
        )
        yield Paragraph(f"This is a made-up rota{repeats}. {realism[witness.grade]} {extent}".strip(), "soft")

    # The scope.

    def _scope(self) -> str:
        result = self._result
        text = self._rotas_covered()
        if result.impact:
            text += " The counts are of your rotas as they are written, and a rolling rota counts as one."
        if result.staffing and result.staffing.demand.is_inferred:
            text += " The full report shows the cover, and how it was worked out."
        if result.a.unchecked or result.b.unchecked:
            text += " The full report lists what these rules leave unchecked."
        return text

    def _rotas_covered(self) -> str:
        """Say which rotas the comparison of the rules covers, giving the narrower bounds if the directions differ."""
        if staffing := self._result.staffing:
            doctors = f" for {counted(staffing.weeks, 'doctor')}" if staffing.weeks else ""
            return (
                f"The rules were compared only on rolling rotas{doctors} that give one department's cover, with at "
                "most one duty a day and no leave or clock changes."
            )
        holding = [each for each in self._directions if each.holds and not each.no_duty]
        narrowest = [each for each in holding if each.status == "bounded"] or holding
        among = self._result.a_implies_b.scope.among
        if not narrowest:
            return _without_long_menu(comparisons.searched(among), among)
        texts = list(dict.fromkeys(_without_long_menu(each.scope.text, among) for each in narrowest))
        if narrowest[0].status == "proved":
            return f"What is proved about the rules covers {texts[0]}."
        if len(texts) == 1:
            return f"The search covered only {texts[0]}."
        return f"One way round, the search covered only {texts[0]}; the other way, only {texts[1]}."


def _is_named_by_file(side: Side, name: str) -> bool:
    """Check whether a name for some rules comes from the name of their file, which may be a doctor's."""
    if side.rules.built_in:
        return False
    stems = [PureWindowsPath(part.partition(".rules")[0]).name for part in side.rules.name.split(" + ")]
    return ".rules" in name.lower() or name.removesuffix(" (modified)") in stems


def _without_long_menu(text: str, among: Among) -> str:
    if len(among.shifts) <= _MOST_SHIFTS_LISTED:
        return text
    for word in ("and", "or"):
        menu = joined((shift.times for shift in among.shifts), word)
        text = text.replace(menu, f"the {len(among.shifts)} kinds of shift that were given")
    return text


def _picture(witness: Witness) -> tuple[Picture, str]:
    """Picture a breach in the room that there is, with a sentence about any part that does not fit."""
    rota, breach = witness.rota, witness.breach
    picture = Picture(rota, "The breach is marked.", [breach_mark(breach)])
    first_day = breach.start // DAY
    days = (breach.end - 1) // DAY + 1 - first_day
    if days <= MOST_DAYS_DRAWN:
        drawn = max(days, _FEWEST_DAYS_DRAWN)
        days_before = min((drawn - days) // 2, max(first_day - rota.start // DAY, 0))
        start = (first_day - days_before) * DAY
        return picture._replace(span=(start, start + drawn * DAY)), "The days around the breach are shown."
    start = max(breach.start, rota.start)
    duties_a_day = Counter(entry.start // DAY for entry in rota.entries)
    if max(duties_a_day.values(), default=0) > 1:  # a calendar's rows would grow to hold them
        start = start // DAY * DAY
        extent = f"Only {MOST_DAYS_DRAWN} days of the breach are shown."
        return picture._replace(span=(start, start + MOST_DAYS_DRAWN * DAY)), extent
    weeks = (rota.end - 1) // WEEK + 1 - rota.start // WEEK
    if weeks <= MOST_WEEKS_DRAWN:
        return picture, ""
    start = start // WEEK * WEEK
    extent = f"Only {MOST_WEEKS_DRAWN} of its weeks are shown."
    return picture._replace(span=(start, start + MOST_WEEKS_DRAWN * WEEK)), extent


def _it(number: int) -> str:
    return "it" if number == 1 else "them"
