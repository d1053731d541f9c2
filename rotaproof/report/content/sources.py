"""What every report has around its findings: warnings about its files, and its sources and assumptions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol

from rotaproof.language import RuleSet
from rotaproof.language.ruleset import Term
from rotaproof.messages import ByMedium, Message, for_page
from rotaproof.phrases import capitalised, counted, grouped, short_names
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.notes import ListingLine
from rotaproof.report.blocks import Block, Bullets, Fold, OnlyIn, Paragraph, Phrase, Section, Table
from rotaproof.report.content.definitions import fingerprint, rules_and_sources
from rotaproof.report.wording.titles import Side, full_title, not_checked, set_name, sides, without_folders
from rotaproof.results.changing import ChangeCheck, SwapOptions
from rotaproof.results.checking import check_in, inputs_in, warnings_in
from rotaproof.results.estimates import Estimate
from rotaproof.version import VERSION

_MOST_LAYOUTS_SHOWN = 6  # of files, before they are folded away


class Source(Protocol):
    """The file that a result was worked out from."""

    @property
    def name(self) -> str:
        """The file's name, as the user gave it."""

    @property
    def sha256(self) -> str:
        """The hash of the file's bytes."""


def with_short_names(message: str, names_by_path: Mapping[str, str]) -> str:
    """Word a message for a report that will be sent to others, who need not learn the sender's folders."""
    text = for_page(message)
    for path in sorted(names_by_path, key=len, reverse=True):
        text = text.replace(path, names_by_path[path])
    return text


def by_file(
    files: Sequence[RotaFile], lines_of: Callable[[RotaFile], Iterable[str]], *, always_named: bool = False
) -> list[str]:
    """Return the lines about some files. One that several files share is given once, after their names."""
    if len(files) == 1 and not files[0].parts and not always_named:
        return list(lines_of(files[0]))
    pairs: list[tuple[str, str]] = []
    about_the_whole: list[str] = []
    for file in files:
        own = [(part.name, line) for part in file.parts or (file,) for line in lines_of(part)]
        pairs += own
        if file.parts:  # the joined file repeats its parts' lines, with or without their names
            repeated = {line for _, line in own} | {f"{name}: {line}" for name, line in own}
            about_the_whole += [line for line in lines_of(file) if line not in repeated]
    number = sum(len(file.parts) or 1 for file in files)
    # Lists that differ only in their items, such as the cells at fault, are the same warning.
    by_kind = grouped(((name, line), _without_items(line)) for name, line in pairs)
    return [*(_shared_line(alike, number) for alike in by_kind.values()), *about_the_whole]


def _without_items(line: str) -> str:
    if isinstance(line, ListingLine):
        opening, _, closing = line.parts
        return Message(opening, "\0", closing)
    return line


def _shared_line(alike: Sequence[tuple[str, str]], number_of_files: int) -> str:
    """Merge the lines of one kind into a line that names their files. `alike` has each file's name and its line."""
    names_by_line = grouped(alike)
    first = next(iter(names_by_line))
    if len(names_by_line) > 1 and isinstance(first, ListingLine):
        opening, _, closing = first.parts
        items = [Message(line.parts[1], f" in {name}") for name, line in alike if isinstance(line, ListingLine)]
        return Message(opening, Message.joined("; ", items), closing)
    names = names_by_line[first]
    which = f"All {len(names)} files" if len(names) == number_of_files > 2 else ", ".join(names)
    return Message(f"{which}: ", first)


class Inputs:
    """The files that a result was worked out from, as its report may describe them."""

    def __init__(self, result: object, source: Source | None = None) -> None:
        self._result = result
        self._sources: Sequence[Source] = inputs_in(result) or ((source,) if source else ())
        self._warnings = warnings_in(result)
        # These reports are about some of the people in a file, so they must not quote the others' notes.
        if isinstance(result, ChangeCheck):
            self._sources = [result.check.inputs[0].about([each.after.person for each in result.touched])]
            self._warnings = result.warnings
        if isinstance(result, SwapOptions) and isinstance(source, RotaFile):
            self._sources = [source.about([result.rota.person])]
        if dated := getattr(result, "dated", None):
            self._warnings = dated.warnings
        self._files = [each for each in self._sources if isinstance(each, RotaFile)]
        if self._files and self._files[0].parts:
            self._sources = self._files[0].parts
        self._unread: dict[str, str] = dict(getattr(result, "unread", ()))
        self._short_names = short_names([*(each.name for each in self._sources), *self._unread])

    @property
    def label(self) -> str:
        """The file's name, or how many there are, for the report's title. Empty if there is none."""
        names = list(self._short_names.values())
        return counted(len(names), "file") if len(names) > 1 else "".join(names)

    def around(self, findings: Iterator[Block]) -> Iterator[Block]:
        """Yield a whole report: its headline, any warnings, the rest of its findings, and then its sources."""
        yield next(findings)
        yield OnlyIn("page", self._problems())  # in a terminal, these go to standard error as soon as they are known
        yield from findings
        yield Section("Sources and assumptions", self._assumptions())

    def _for_page(self, message: str) -> str:
        return with_short_names(message, self._short_names)

    def _problems(self) -> Iterator[Block]:
        errors = [self._for_page(error).partition("\n")[0] for error in self._unread.values()]
        nobody = f"Nobody in {'this file' if len(errors) == 1 else 'these files'} was checked"
        yield Section(nobody, [Bullets(errors)], Phrase("Could not be read", "bad"))
        warnings = [*by_file(self._files, lambda file: file.warnings, always_named=bool(self._unread)), *self._warnings]
        title = (
            "Check that the files were read correctly"
            if len(self._short_names) > 1
            else "Check that the file was read correctly"
        )
        yield Section(title, [Bullets(list(map(self._for_page, warnings)))], Phrase("Warning", "unsure"))

    def _assumptions(self) -> Iterator[Block]:
        rule_sets = self._rule_sets()
        if len(rule_sets) == 1:
            rules = rule_sets[0].rules
            changed = ", with the changes given above" if rules.is_modified else ""
            yield Paragraph(f"The rules are {full_title(rules)}{changed}.", "soft")
            if isinstance(self._result, Estimate):  # "Not checked: pay" would be a puzzle under an estimate of pay
                yield Paragraph(not_checked(rules, "The rules on hours do not cover"))
            else:
                yield Paragraph(not_checked(rules))
        openings = [part.summary[0] for file in self._files for part in file.parts or (file,)]
        assumed = by_file(self._files, lambda file: [line for line in file.summary if line not in openings])
        if len(openings) > _MOST_LAYOUTS_SHOWN:
            yield Fold("How each file is laid out", map(self._paragraph, openings))
        else:
            yield from map(self._paragraph, openings)
        yield from map(self._paragraph, assumed)
        yield OnlyIn("page", self._folds(rule_sets))

    def _paragraph(self, line: str) -> Paragraph:
        return Paragraph(Message(ByMedium(terminal=line, page=self._for_page(line))), "soft")

    def _rule_sets(self) -> Sequence[Side]:
        result = check_in(self._result) or self._result
        if hasattr(result, "a") and hasattr(result, "b"):
            return sides(result.a, result.b)
        assert hasattr(result, "rules")
        return [Side(set_name(result.rules), result.rules)]

    def _folds(self, rule_sets: Sequence[Side]) -> Iterator[Block]:
        given_already: list[Term] = []
        for side in rule_sets:
            blocks = list(rules_and_sources(side.rules, self._rules_used(side.rules), given_already))
            if len(rule_sets) > 1:
                blocks.insert(0, Paragraph(f"{capitalised(full_title(side.rules))}. {not_checked(side.rules)}"))
            yield Fold(f"The text and sources of {side.name}", blocks)
            given_already = [*side.rules.rules, *side.rules.terms]
        details = [self._for_page(line) for file in self._files for line in file.details]
        yield Fold("Who was found, and what each code meant", [Bullets(details)])
        rows = [("File", Phrase(self._short_names[each.name], note=f"SHA-256 {each.sha256}")) for each in self._sources]
        for side in rule_sets:
            rows.append(("Rules", Phrase(without_folders(side.rules.name), note=f"SHA-256 {fingerprint(side.rules)}")))
        yield Fold("Fingerprints of the files and rules", [Table("Fingerprints", ("Input", "Name and hash"), rows)])
        yield Paragraph(f"Made by Rotaproof {VERSION}.", "soft")

    def _rules_used(self, rules: RuleSet) -> list[Term]:
        """List a set's figures and rules, leaving out any rule that applies to none of the report's rotas."""
        people = []
        if isinstance(self._result, ChangeCheck):
            people = [each.after for each in self._result.touched]
        elif checked := check_in(self._result):
            people = list(checked.people)
        if not people:
            return [*rules.figures, *rules.rules]
        applied = {each.rule.name for person in people for each in person.rules if each.verdict != "not-applicable"}
        return [rule for rule in rules.rules if rule.name in applied]
