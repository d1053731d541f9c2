"""Works out the duty or leave that the text of a cell means."""

import re
from typing import NamedTuple

from rotaproof.readers.text import words
from rotaproof.readers.text.day_times import ranges_on
from rotaproof.readers.text.duty import OFF, WHOLE_DAY_LEAVE, Meaning, holds_duty, place_across_midnight
from rotaproof.readers.text.key import Key
from rotaproof.readers.text.times import Range, find_ranges, parse_work
from rotaproof.readers.text.weekdays import parse_weekday
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY

NO_AM_OR_PM = "does not say am or pm, and was read as"
MAYBE_RESIDENT = "does not say that it is non-resident, so every hour counts as work. It was read as"
_LONGEST_CELL = 1000
_BRACKETS = re.compile(r"[(\[](?!\+\d)([^()\[\]]*)[)\]]")
_WORK = re.compile(r",? ?\bwork:? (\d[\dhm:.]*)|,? ?\b(\d[\dhm:.]*[hm]\d*) (?:of )?work\b")
_JOINS = re.compile(r"\n| ?[+&] ?| and | then ")
_STRAY_TIME = re.compile(r"\d[:.]\d\d(?!\d* ?h)|\d ?[ap]m\b|\b[0-2]\d[0-5][05]\b")
_NAMED_DAY = re.compile(r"\b(?:until|till|to|ends?) ([a-z]+)")
_PUBLIC_HOLIDAY = re.compile(r"(?:bank|public) holidays?")
_HALF = r"\(?(?:[ap]\.?m\.?|morning|afternoon|half[ -]day|half|(?:1.2|0\.5)(?: day)?)\)?"
_LEAVE = r"(?P<leave>[a-z/ .]+?)"
_THEN = r"(?:[,;+&/\s]|then|and)+"
_HALF_DAYS = [
    whole
    for half in (rf"{_LEAVE} ?{_HALF}", rf"{_HALF}:? ?{_LEAVE}")
    for whole in (rf"\(?{half}\)?{_THEN}(?P<rest>.*\w.*)", rf"(?P<rest>.*?\w\)?){_THEN}\(?{half}\)?")
]
_PUNCTUATION = " \t,;:/|*-\u2013\u2014+&"


class Sense(NamedTuple):
    """The meaning of a cell's text, with any doubt about it and any note in it that was ignored."""

    meaning: Meaning
    doubt: str = ""  # completes a warning that opens with the cell's text
    note: str = ""  # what was set aside


def parse_cell(text: str, weekday: int, key: Key) -> Sense | None:
    """Work out what a cell means on a weekday, or return None if it holds anything that we would have to guess.

    >>> parse_cell("Night 20:00-08:30", 0, Key()).meaning[0].times
    '20:00-08:30'
    >>> print(parse_cell("LD", 0, Key()))
    None
    """
    if not text:
        return None
    if (defined := key.lookup(text, weekday)) is not None:
        return Sense(defined)
    if len(text) > _LONGEST_CELL or key.defines(text):
        return None
    lines = words.bracket_swap(words.fold_lines(text))
    if (ranges := ranges_on(weekday, lines)) is not None:
        return _on_this_weekday(ranges, lines)
    if (worked := _beside_half_day(lines)) and (sense := parse_cell(worked, weekday, key)):
        if holds_duty(sense.meaning):
            return sense._replace(note="half a day's leave")
        return None
    notes = [note.strip() for note in _BRACKETS.findall(lines)]
    outside = _BRACKETS.sub(" ", lines).strip()
    if not notes:
        return _written_out(outside, weekday, key, "")
    note = "; ".join(notes)
    sense = _written_out(outside, weekday, key, note) if outside else None
    if not find_ranges(outside) and (sense is None or holds_duty(sense.meaning)):
        timed = next((note for note in notes if _is_range_alone(note)), None)
        if timed and (with_times := _written_out(f"{outside} {timed}", weekday, key, note)):
            if sense and _hours_of(sense.meaning) != _hours_of(with_times.meaning):
                return with_times._replace(doubt="has times that differ from the key's, and was read as")
            return with_times
    if sense is None:
        return None
    if holds_duty(sense.meaning) and words.mentions_absence(note):
        sense = sense._replace(doubt="has a note that suggests absence, but was read as")
    elif sense.meaning and not find_ranges(outside) and words.mentions_other_hours(note):
        sense = sense._replace(doubt="has a note that suggests other hours, but was read as")
    return sense._replace(note=note)


def _hours_of(meaning: Meaning) -> list[tuple[int, int]]:
    return [(part.start, part.length) for part in meaning]


def _beside_half_day(text: str) -> str:
    """Return the text of the hours worked in 'AL (am), 13:00-17:00'.

    The leave has no times, so it cannot be counted.
    """
    if not words.mentions_leave(text) or words.is_leave(text):
        return ""
    for pattern in _HALF_DAYS:
        if (match := re.fullmatch(pattern, text, re.DOTALL)) and words.is_leave(match["leave"].strip(" ()")):
            return match["rest"].strip()
    return ""


def _on_this_weekday(ranges: list[Range], text: str) -> Sense | None:
    if not ranges or words.mentions_absence(_PUBLIC_HOLIDAY.sub("", text)):
        return None
    kind = Kind.ON_CALL if words.mentions_non_resident(text) else Kind.SHIFT
    parts = [ShiftType("", found.start, found.length, kind) for found in ranges]
    return Sense(place_across_midnight(parts), _doubt(parts, ranges, text))


def is_plain(text: str) -> bool:
    """Return whether a cell's meaning is clear without a key."""
    return bool(text) and parse_cell(text, 0, _NO_KEY) is not None


_NO_KEY = Key()


def kind_of_label(label: str, key: Key) -> Kind | None:
    """Return the kind that a label gives a row or event with times of its own, or None if it is no entry at all."""
    label = label[:_LONGEST_CELL]
    defined = key.definitions.get(words.fold(label)) or key.definitions.get(words.fold(code_in(label)))
    if label and defined:
        if defined[0].meaning:
            return defined[0].meaning[0].kind
        return None
    if words.is_off(code_in(label)) and re.search(r"\w", label):
        return None
    if words.labels_leave(label):
        return Kind.LEAVE
    if words.mentions_non_resident(label):
        return Kind.ON_CALL
    return Kind.SHIFT


def code_in(text: str) -> str:
    """Return the code that a key would have to define, such as 'LD' for 'LD (swap)'."""
    bare = ""
    if not find_ranges(text[:_LONGEST_CELL].lower()):
        bare = _BRACKETS.sub(" ", words.bracket_swap(text[:_LONGEST_CELL]))
    return " ".join((bare.strip(" *") or text).split())


def _is_range_alone(text: str) -> bool:
    return [(start, end) for _, start, end in find_ranges(text)] == [(0, len(text))]


def _word(text: str, weekday: int, key: Key) -> Meaning | None:
    """Return the meaning of a single code, or of a word for off or leave, or None if the text is none of those."""
    for spelling in (text, text.strip(_PUNCTUATION + ".")):
        if spelling and key.defines(spelling):
            return key.lookup(spelling, weekday)
        if words.is_off(spelling) or spelling == "0":
            return OFF
        if words.is_leave(spelling):
            return (WHOLE_DAY_LEAVE,)
    return None


def _written_out(text: str, weekday: int, key: Key, note: str) -> Sense | None:
    """Work out the meaning of text that has had its bracketed `note` taken out."""
    meaning = _word(text, weekday, key)
    if meaning or (meaning == OFF and not ("\n" in text and key.defines(text.partition("\n")[0]))):  # Day, then Off
        return Sense(meaning)
    # A start and an end may be on lines of their own, but a line with a range of its own takes nothing from others.
    lines = text.split("\n")
    pieces = lines if sum(bool(find_ranges(line)) for line in lines) > 1 else [text]
    if not find_ranges(text) and len(pieces) == 1:
        return _several_codes(text, weekday, key)
    if len(lines) > 1 and (further := _further_duty(lines[-1], text, weekday, key)):
        first = _written_out("\n".join(lines[:-1]), weekday, key, note)
        return first and first._replace(meaning=first.meaning + further)
    parts: list[ShiftType] = []
    label, doubt = "", ""
    for piece in pieces:
        if not find_ranges(piece) and piece is not pieces[-1]:
            label += f"{piece}\n"
            continue
        sense = _timed(label + piece, weekday, key, note) if find_ranges(piece) else _trailing(piece, weekday, key)
        if sense is None:
            return None
        parts += sense.meaning
        label, doubt = "", doubt or sense.doubt
    return Sense(place_across_midnight(parts), doubt)


def _further_duty(line: str, text: str, weekday: int, key: Key) -> Meaning:
    """Return any further duty in a code under a range of times.

    It is only a label, unless the key puts it at other hours.
    """
    parts = key.lookup(line, weekday) or OFF
    ranges = [found for found, _, _ in find_ranges(text)]
    overlap = any(a.start < b.start + b.length and b.start < a.start + a.length for a in parts for b in ranges)
    return OFF if overlap else parts


def _trailing(text: str, weekday: int, key: Key) -> Sense | None:
    if _STRAY_TIME.search(text):
        return None
    return Sense(_word(text, weekday, key) or OFF)


def _several_codes(text: str, weekday: int, key: Key) -> Sense | None:
    """Work out the meaning of codes such as 'AM + PM', or of a code with its hours on the line below."""
    codes = [code for code in _JOINS.split(text) if code and (key.defines(code) or not words.is_number(code))]
    meanings = [_word(code, weekday, key) for code in codes]
    if not meanings or None in meanings:
        return None
    parts = tuple(dict.fromkeys(part for meaning in meanings for part in meaning or ()))
    if OFF in meanings and holds_duty(parts):
        return Sense(parts, "says both off and duty, and was read as")
    return Sense(parts)


def _timed(text: str, weekday: int, key: Key, note: str) -> Sense | None:
    """Work out the meaning of ranges of times, taking the words around them as their label."""
    work = _WORK.search(f"{text} {note}")
    text = _WORK.sub(" ", text)
    ranges = find_ranges(text)
    edges = [0, *(edge for _, start, end in ranges for edge in (start, end)), len(text)]
    around = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    label = " ".join(around).strip(_PUNCTUATION + "\n")
    if not ranges or _STRAY_TIME.search(label) or re.search(r"\bor\b|\?", label):
        return None
    if any(parse_weekday(name) is not None for name in _NAMED_DAY.findall(label)):
        return None
    if words.is_off(label):
        if all(found.is_whole_day for found, _, _ in ranges):
            return Sense(OFF)
        return None
    parts = []
    labels_follow = not around[0].strip(_PUNCTUATION) and words.is_leave(around[-1].strip(_PUNCTUATION))
    if len(ranges) == 1 and words.mentions_leave(label) and re.search(r"[,;+&]|then|and", "".join(around)):
        return None  # 'AL, 13:00-17:00' could be hours of leave, or hours worked beside it
    labels = around[1:] if labels_follow else around
    for index, (found, _, _) in enumerate(ranges):
        own_label = label if len(ranges) == 1 else labels[index].strip(_PUNCTUATION + "\n")
        part = _labelled(found, own_label, note, weekday, key)
        if part is None:
            return None
        if work and part.kind is Kind.ON_CALL:
            part = part._replace(work=parse_work(work[1] or work[2]) or 0)
        parts.append(part)
    parts = list(place_across_midnight(parts))
    joined = [code for code in re.split(r"[+&]| and | then ", "\0".join(around)) if "\0" not in code]
    parts += [part for code in joined for part in _word(code.strip(), weekday, key) or ()]
    return Sense(tuple(parts), _doubt(parts, [found for found, _, _ in ranges], label))


def _labelled(found: Range, label: str, note: str, weekday: int, key: Key) -> ShiftType | None:
    """Return a range of times with the kind that its label implies, or None if the label hints at absence."""
    named = _word(label, weekday, key) if label else None
    if named and len(named) == 1:
        work = min(named[0].work, found.length)
        return ShiftType("", found.start, found.length, named[0].kind, work)
    if words.mentions_absence(_PUBLIC_HOLIDAY.sub("", label)):
        return None
    on_call = words.mentions_non_resident(f"{label} {note}")
    return ShiftType("", found.start, found.length, Kind.ON_CALL if on_call else Kind.SHIFT)


def _doubt(parts: list[ShiftType], ranges: list[Range], label: str) -> str:
    if any(found.guessed for found in ranges):
        return NO_AM_OR_PM
    if words.mentions_on_call(label) and all(part.kind is Kind.SHIFT for part in parts):
        return MAYBE_RESIDENT
    if parts == [ShiftType("", 0, DAY)]:
        return "starts and ends at midnight, and was read as"
    return ""
