"""Tells people's names from the other things that headers and cells hold."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

from rotaproof.readers.text import words
from rotaproof.readers.text.dates import is_month, parse_date
from rotaproof.readers.text.labels import heads_break, mentions_role
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.readers.text.weekdays import INITIALS, parse_weekday, weekdays_called

_TITLED = re.compile(r"(?:dr|doctor|mr|mrs|ms|miss|mx|prof)\b\.? ?\S.*")
_SECTION = re.compile(
    r"(?:team|firm|ward|tier|group|site|block|week|wk)\b.*|.*\b(?:team|firm|tier|rota|ward|unit|holiday|week)"
    r"|red|blue|yellow|purple|stroke|renal|gastro|resp(?:iratory)?|cardio|frailty|acute(?: take)?|ortho|old age"
    r"|.*\b(?:medicine|surgery|care)|.*(?:olog|iatr|aedic|edic)(?:y|s|ics)"
    r"|(?:junior |senior |foundation |middle[ -]grade )?(?:doctors|trainees|residents|registrars|consultants|fellows"
    r"|shos|sprs|interns|juniors|seniors|locums|fy?[12]'?s)"
)
_SUBHEADING = re.compile(r"am|pm|morning|afternoon|evening|(?:start|end|finish)(?: time)?|from|to|in|out|times?")
_OWN_ROTA = re.compile(
    r"(?:my )?(?:shifts?|duty|duties|rota|code|times?|hours|activity)(?: (?:code|type|name|times?))?"
)
_NAMED = re.compile(
    r"\b(?:name|doctor|employee|person|trainee)\s*:\s*([^,;\n]+)|\b(?:rota|report|schedule) for ([^,;:\n]+)", re.I
)
_BEFORE_GRADE = re.compile(r"(.+?)[,;\s-]+grade\b", re.IGNORECASE)
_NOBODY = ("nil", "nobody", "closed", "bank holiday", "public holiday")
_SEPARATORS = re.compile(r"[\n;/&+|]|\b(?:and|then)\b")
_NAME_FORM = re.compile(r"[^\W\d_]+(?:[-.,'\u2019 ]+[^\W\d_]+)*\.?")
_TEAM = re.compile(r"(?:team|firm) \S+|[\w ]+ (?:team|firm)")
_LOOSE_NOTE = re.compile(
    r"(?<=\w)[ ,:\u2013-]+((?:[ap]m|AM|PM|A/?L|S/?L|(?i:(?:annual |study |on )?leave|sick|off|half day))"
    r"|(?i:until|till|from|after|covering|for) [^()]*)$"
)
# Where a note or a range of times ends, and another name follows with nothing to part them.
_AFTER_NOTE = re.compile(r"(?:(?<=\))|(?<=\d\d)|(?<=\b[ap]m)|(?<=\d[ap]m)) +(?=[^\W\d_a-z][^\W\d_A-Z]|[A-Z]{2,}\b.*\()")
_BRACKETED = re.compile(r"\([^()]*\)")


@lru_cache(maxsize=4096)
def likeness(text: str) -> float:
    """Score how well a header's cell would serve as a person's name, from 0 to 1.5."""
    folded = words.fold(text)
    name, _, last_word = folded.rpartition(" ")
    if is_titled(text) or (name.isalpha() and words.is_grade(last_word.strip("()")) and re.search(r"[(\n]", text)):
        return 1.5
    if is_subheading(text) or words.heads_total(text) or words.heads_dates(text):
        return 0
    if words.is_number(text) or words.is_fault(text) or parse_date(text) or is_month(text):
        return 0
    if words.is_grade(text) or is_section(text) or "@" in text or len(text) > 50 or parse_time_of_day(text) is not None:
        return 0.1
    if is_plain(text) and len(text) > 1:
        return 0.2
    if re.search(r"\d", folded):
        return 0.6
    return 1.2 if re.fullmatch(r"\S+ \S+", folded) else 1


def is_titled(text: str) -> bool:
    """Return whether the text is a name with a title such as Dr or Ms."""
    return bool(_TITLED.fullmatch(words.fold(text)))


@lru_cache(maxsize=4096)
def could_be_name(text: str) -> bool:
    """Return whether the text has the form of a name, and none of the words that rotas use for other things."""
    if is_titled(text):
        return True
    bare = _BRACKETED.sub("", text).strip()
    if likeness(bare) < 1 or not _NAME_FORM.fullmatch(bare) or len(bare.split()) > 4 or parse_weekday(bare) is not None:
        return False
    tests = (words.is_code, mentions_role, words.mentions_absence, words.is_total, words.heads_remarks)
    others = (words.heads_key, words.heads_names, words.heads_fact_about_person, words.heads_weeks, words.is_vacant)
    return not any(test(bare) for test in (*tests, *others, heads_break, heads_own_rota))


def are_alike_in_form(text: str, name: str) -> bool:
    """Return whether a text is written as `name` is: with a title, or with as many words and the same capitals."""

    def form(written: str) -> object:
        return is_titled(written) or [
            (word[0].isupper(), word.isupper()) for word in _BRACKETED.sub("", written).split()
        ]

    return could_be_name(text) and form(text) == form(name)


def is_team(text: str) -> bool:
    """Return whether the text names a team or a firm, such as 'Team A'."""
    return bool(_TEAM.fullmatch(words.fold(text)))


def is_job_share(text: str) -> bool:
    """Return whether a heading names two people, as 'Ash / Birch' does, or is marked as a job share."""
    halves = split_names(text, at_commas=False)
    return "job share" in words.fold(text).replace("-", " ") or (len(halves) > 1 and all(map(could_be_name, halves)))


def bracket_note(text: str) -> str:
    """Put brackets round the note in 'Ash am', 'Ash - AL' or 'Ash until 2pm'."""
    if words.is_leave(text) or is_nobody(text):
        return text
    return _LOOSE_NOTE.sub(r" (\1)", text)


def is_section(text: str) -> bool:
    """Return whether the text is a label over several people or days, such as 'Registrars', 'Team A' or 'Week 2'."""
    return bool(_SECTION.fullmatch(words.heading(text[:100]))) or is_month(text)


def is_subheading(text: str) -> bool:
    """Return whether the text heads one of several columns under a name, as 'Start' or 'PM' does."""
    return bool(_SUBHEADING.fullmatch(words.heading(text)))


def heads_own_rota(text: str) -> bool:
    """Return whether the text is a heading such as 'Shift', over the one column of a rota that names nobody."""
    return bool(_OWN_ROTA.fullmatch(words.heading(text)))


def are_weekdays(cells: Counter[str]) -> bool:
    """Return whether a column's texts are weekdays.

    One alone is not enough, since it may be a code, as WE is for a weekend.
    """
    if len(cells) >= 5 and all(map(weekdays_called, cells)):
        return True
    if len(cells) >= 4 and {text.lower() for text in cells} <= INITIALS:
        return True
    named = sum(parse_weekday(text) is not None for text in cells)
    return 2 * named > len(cells) and (named >= 3 or named == cells.total() or min(map(len, cells)) > 2)


def name_in_title(cells: Iterable[str]) -> str:
    """Return the person in a title such as 'Doctor A, Grade: FY1' or 'Name: Doctor A', or an empty string."""
    cells = [cell[:200] for cell in cells]
    for place, cell in enumerate(cells):
        if words.heads_names(cell) and place + 1 < len(cells):
            return cells[place + 1]
        if named := _NAMED.search(cell):
            name = _before_grade(named[1] or named[2])
            if named[1] or is_titled(name):
                return name
        elif _BEFORE_GRADE.match(cell):
            return _before_grade(cell)
        elif is_titled(cell):
            return re.split(r",|\s[-\u2013]\s|\n", cell)[0]
        elif place + 1 < len(cells) and words.fold(cells[place + 1]).startswith("grade"):
            return cell
    return ""


def _before_grade(text: str) -> str:
    match = _BEFORE_GRADE.match(text)
    if match:
        return match[1].strip()
    return text.strip()


def split_names(text: str, *, at_commas: bool) -> list[str]:
    """Split a cell into the names in it, keeping with each any note in brackets after it."""
    masked = _BRACKETED.sub(lambda note: "_" * len(note[0]), re.sub(r"(?i)\b(?:n/a|[as]/l|d/o)\b", "___", text))
    cuts = [cut.span() for cut in _SEPARATORS.finditer(masked.replace(",", ";") if at_commas else masked)]
    if re.match(r"[^\W\d_]", text):
        cuts = sorted([*cuts, *(cut.span() for cut in _AFTER_NOTE.finditer(text) if masked[cut.start()] == " ")])
    edges = [0, *(edge for cut in cuts for edge in cut), len(text)]
    names: list[str] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        piece = text[start:end].strip()
        if names and _BRACKETED.fullmatch(piece):
            names[-1] += f" {piece}"
        elif piece:
            names.append(piece)
    return names


def commas_separate_names(cells: Collection[str]) -> bool:
    """Return whether commas in these cells separate people.

    They do not where each name is written 'Surname, Given name'.
    """
    pieces = {_BRACKETED.sub("", name).strip() for cell in cells for name in split_names(cell, at_commas=False)}
    halves = [[half.strip() for half in piece.split(",")] for piece in pieces if not is_nobody(piece)]
    if any(len(pair) != 2 or all(map(is_titled, pair)) for pair in halves):
        return True
    firsts, seconds = {pair[0] for pair in halves}, {pair[1] for pair in halves}
    return not firsts.isdisjoint(seconds) or len(halves) > 1.25 * max(len(firsts), len(seconds))


def is_nobody(text: str) -> bool:
    """Return whether a cell for a name is blank, or says something like 'vacant', 'off' or 'closed'."""
    return not text or words.is_vacant(text) or words.is_off(text) or words.fold(text) in _NOBODY
