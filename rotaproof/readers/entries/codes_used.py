"""Records what each code and label in a file was taken to mean, and how often each person has it."""

from collections import Counter

from rotaproof.phrases import counted, quoted
from rotaproof.readers.entries.notes import Audience
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import describe
from rotaproof.readers.text.key import CodeDefinition
from rotaproof.readers.text.meanings import Sense
from rotaproof.rota import Kind

_MOST_LISTED = 60
_KIND_NAMES = {Kind.SHIFT: "a shift", Kind.ON_CALL: "on-call", Kind.LEAVE: "leave", None: "no duty"}


class CodeUse:
    """One text with one meaning. For each person who has it, this keeps a count and the first cell."""

    def __init__(self, text: str, sense: Sense, definition: CodeDefinition | None) -> None:
        self.text, self.sense, self.definition = text, sense, definition
        self.meaning = sense.meaning
        self.times: dict[str, int] = {}
        self.first_cell: dict[str, str] = {}

    def people(self, audience: Audience) -> list[str]:
        """Return the people who have this text, among those whom the audience may see."""
        return [person for person in self.times if audience.may_see(person)]

    def place_in_key(self, audience: Audience) -> str:
        """Return the place in brackets, unless it could name a colleague's sheet."""
        if self.definition and self.definition.place and audience.sees_everything:
            return f" ({self.definition.place})"
        return ""


class CodeMeanings:
    """The note that says what each code and label meant."""

    def __init__(self, uses: list[CodeUse], labels: Counter[tuple[Kind | None, str, str]]) -> None:
        """Keep the codes, and `labels`, which counts rows and events with their own times by kind, label and person."""
        self._uses, self._labels = uses, labels

    def lines(self, audience: Audience) -> list[str]:
        """Return a sentence for each of the commonest codes and labels in the cells that the audience may see."""
        return [*self._codes(audience), *self._kinds(audience)]

    def _codes(self, audience: Audience) -> list[str]:
        totals: Counter[tuple[str, str]] = Counter()
        spellings: dict[str, str] = {}
        for use in self._uses:
            times = sum(use.times[person] for person in use.people(audience))
            if not times:
                continue
            meant = describe(use.meaning) if use.meaning else "a day off"
            if use.definition and use.definition.place:
                meant += f", according to the key{use.place_in_key(audience)}"
            if use.sense.note:
                meant += f", ignoring the note {quoted(use.sense.note)}"
            totals[spellings.setdefault(words.fold(use.text), use.text), meant] += times
        lines = [
            f"{quoted(text)} means {meant}. {_how_often(times)}"
            for (text, meant), times in totals.most_common(_MOST_LISTED)
        ]
        if len(totals) > _MOST_LISTED:
            lines.append(f"This list leaves out {counted(len(totals) - _MOST_LISTED, 'rarer spelling')}.")
        return lines

    def _kinds(self, audience: Audience) -> list[str]:
        totals: Counter[tuple[Kind | None, str]] = Counter()
        for (kind, label, person), times in self._labels.items():
            if label and audience.may_see(person):
                totals[kind, label] += times
        return [
            f"{quoted(label)} means {_KIND_NAMES[kind]}. {_how_often(times)}"
            for (kind, label), times in totals.most_common(_MOST_LISTED)
        ]


def _how_often(times: int) -> str:
    if times == 1:
        return "It is used once."
    return f"It is used {times:,} times."


class CodeDoubts:
    """The warnings about codes whose meaning is in doubt, in the key and, with `in_cells`, in the rota itself."""

    def __init__(self, uses: list[CodeUse], *, in_cells: bool) -> None:
        self._uses, self._in_cells = uses, in_cells

    def lines(self, audience: Audience) -> list[str]:
        """Return a warning for each doubtful code in the cells that the audience may see."""
        about_key, about_cells = [], []
        for use in self._uses:
            key_doubt = use.definition.doubt if use.definition else ""
            cell_doubt = use.sense.doubt if self._in_cells else ""
            if not (key_doubt or cell_doubt) or not (people := use.people(audience)):
                continue
            text, meant = quoted(use.text), describe(use.meaning)
            if key_doubt:
                about_key.append(f"The key's {text}{use.place_in_key(audience)} {key_doubt} {meant}.")
            if cell_doubt:
                about_cells.append(f"{text} in {use.first_cell[people[0]]} {cell_doubt} {meant}.")
        lines = [*about_key, *about_cells[:_MOST_LISTED]]
        if len(about_cells) > _MOST_LISTED:
            lines.append(f"There is a similar doubt about {counted(len(about_cells) - _MOST_LISTED, 'more spelling')}.")
        return lines
