"""Recognises words that mean the same in every hospital. Codes for shifts are not among them.

Most `is_` functions test the whole of a text, a `mentions_` function looks anywhere in it, and a `heads_` function
tests it as the heading of a row or column.
"""

import re
import unicodedata
from functools import lru_cache

_OFF = re.compile(
    r"(?:(?:day|rest|rostered) )?off(?: (?:day|duty))?|x|zero(?:[ -](?:hours?|hrs|days?))?(?: day)?|dnw|do not work"
    r"|rest(?: day)?|not working|non[ -]working(?: day)?|[-\u2010-\u2015]+|d/o|r/d|none|nil|no (?:shift|duty)|days off"
    r"|frei|repos|libre"
)
_LEAVE = re.compile(
    r"[as] ?[/.]? ?l\.?|(?:on )?(?:(?:annual|study|sick|maternity|paternity|parental|compassionate|professional|special"
    r"|exam|unpaid|conference|course|interview|bereavement|carer'?s?'?|adoption|shared parental|educational|mat|pat)"
    r"[ -]|[as] ?[/.] ?|[as] )?leave|vacation|(?:on )?(?:holiday|hols)|urlaub|cong[e\u00e9]s?|vacances|vacaciones"
)
_LEAVE_INSIDE = re.compile(r"\b(?:leave|vacation|holidays?|[as]/?l)\b")
_OFF_INSIDE = re.compile(r"\b(?:off|zero|dnw|cancell?ed|sick)\b")
_OTHER_HOURS = re.compile(r"\d[:.]\d\d|\d ?[ap]m|\d{4}|1.2 day|\b(?:[ap]m|until|till|half|morning|afternoon)\b")
_SWAP = re.compile(r"(?<=\w)[ \n,\u2013-]{1,5}(swap(?:ped)?(?: with [^\d()\n]+)?)$", re.IGNORECASE)
_NON_RESIDENT = re.compile(r"\b(?:non[ -]?res(?:ident(?:ial)?)?|nroc|on[ -]?call from home)\b")
_ON_CALL = re.compile(r"\bon[ _-]?call\b")
_VACANT = re.compile(
    r"\b(?:vacant|vacancy|vacancies|unfilled|unassigned|unallocated)\b"
    r"|^(?:gap|tb[acd]|none|n/a|\?+|open shift|empty|no cover|locum (?:needed|required))(?: ?\d+)?$"
)
_FAULT = re.compile(r"#(?:ref!|n/a|value!|name\?|div/0!|num!|null!|spill!|calc!|uncalculated!|#+)|err:\d+")
_PART_TIME = re.compile(
    r"(?:\bLTFT\b|\bless than full[- ]time\b|\bpart[- ]?time\b|(?<![\d.])[1-9]\d ?%|\b0\.\d+ ?(?:WTE|FTE)\b)",
    re.IGNORECASE,
)
_GRADE = re.compile(
    r"(?:fy?|ct|st|imt|gpst|gp ?vts|cst|cmt|pgy|accs|r)[ -]?\d\+?(?:[-/]\d)?|sho|spr|reg(?:istrar)?|consultant|[js]cf"
    r"|(?:clinical )?fellow|gpst|sas|intern|resident|junior|senior|ltft.*|\d+ ?%"
    r"|(?:trust|special[i]?ty|core|higher|gp|foundation) (?:grade|doctor|trainee|registrar|year \d)"
)
_TOTAL = re.compile(
    r"\b(?:totals?|sum|count|average|hours|hrs|number|no\.? (?:of|on)|staffing|staff on|on duty|headcount|minimum"
    r"|required|shortfall|cover)\b"
)
_TOTAL_ALONE = re.compile(r"(?:(?:weekly|week|paid|total|no\.? of) )?(?:totals?|hours|hrs|duration|length)(?: worked)?")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)? ?(?:%|h|hrs?|hours)?")
_REMARKS = re.compile(
    r"(?:notes?|comments?|remarks?|events?|teaching|swaps?|(?:bank |public |school )?hol(?:iday)?s?|bh|month|year"
    r"|contacts?)(?: ?[/&] ?\w+)?"
)
_WEEK = re.compile(
    r"(?:rota |cycle )?(?:week|wk)\.?(?: ?(?:no\.?|number|num|#|commencing|beginning|starting|ending|of))?|w/?[cb]"
)
_NAME = re.compile(
    r"(?:(?:full|staff|doctor'?s?|employee|trainee|resident|provider|person|display|user|dr) )?names?|persons?|people"
    r"|doctors?|dr|staff(?: member)?|employee|trainee|clinician|provider|physician|resident|worker|assignee"
    r"|assigned(?: to| staff)?|(?:junior|resident) doctor|who|user|(?:team )?member|personnel"
)
_ABOUT_PERSON = re.compile(
    r"(?:grade|team|firm|bleep|pager|ext|phone|tel|mobile|e-?mail|fte|wte|ltft|level|special[i]?ty|ward|site|dept"
    r"|department|role|post|slot|line|gmc|id|supervisor|consultant|mentor|location)s?(?: ?(?:no\.?|number|#))?|no\.?|#"
)
_KEY_TITLE = re.compile(r"(?:(?:shift|rota) )?(?:key|legend|codes?|abbreviations?)(?: to .*)?|shift (?:times|types)")
# German, French and Spanish.
_FOREIGN = {
    "date": "datum, fecha",
    "day": "tag, wochentag, jour, dia",
    "start": "beginn, anfang, von, dienstbeginn, debut, heure de debut, inicio, hora de inicio, entrada, desde",
    "end": "ende, bis, dienstende, fin, heure de fin, hora de fin, salida, hasta",
    "time": "zeit, uhrzeit, arbeitszeit, dienstzeit, horaire, horaires, horario",
    "hours": "stunden, dauer, heures, duree, horas, duracion",
    "break": "pause, pausa, descanso",
    "shift": "schicht, dienst, poste, garde, turno",
    "name": "wer, mitarbeiter, arzt, arztin, nom, qui, medecin, nombre, quien, medico, empleado",
    "week": "woche, semaine, semana",
    "notes": "bemerkung, bemerkungen, notizen, remarque, remarques, commentaire, notas, observaciones",
    "total": "summe, gesamt",
}
_ENGLISH = {foreign: english for english, translations in _FOREIGN.items() for foreign in translations.split(", ")}
_SHIFT_WORD = re.compile(r"\b(?:days?|nights?|lates?|early|twilight|long|evening|weekend|on[ -]?call|am|pm|shift)\b")


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """Normalise text for comparing, by putting it in lower case with single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def unaccented(text: str) -> str:
    """Return the text without its accents."""
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))


def fold_lines(text: str) -> str:
    """Normalise each line as `fold` does, and drop the empty ones."""
    return "\n".join(filter(None, map(fold, text.split("\n"))))


@lru_cache(maxsize=4096)
def heading(text: str) -> str:
    """Normalise a heading for comparing, and translate the common German, French and Spanish ones into English."""
    plain = fold(text.replace("_", " ")).rstrip(":* ")
    return _ENGLISH.get(unaccented(plain), plain)


def is_off(text: str) -> bool:
    """Return whether the text means a day off, as 'Off', 'Rest day' and '-' do."""
    return bool(_OFF.fullmatch(fold(text)))


def is_leave(text: str) -> bool:
    """Return whether the text means leave, as 'AL' and 'Study leave' do."""
    return bool(_LEAVE.fullmatch(fold(text)))


def mentions_leave(text: str) -> bool:
    """Return whether the text has a word such as 'leave', 'holiday' or 'AL' anywhere in it."""
    return bool(_LEAVE_INSIDE.search(fold(text)))


def mentions_absence(text: str) -> bool:
    """Return whether the text mentions leave, or has a word such as 'off', 'sick' or 'cancelled'."""
    return bool(_OFF_INSIDE.search(fold(text))) or mentions_leave(text)


def mentions_other_hours(text: str) -> bool:
    """Return whether a note suggests different hours, as 'until 14:00' or 'am' does."""
    return bool(_OTHER_HOURS.search(fold(text)))


def bracket_swap(text: str) -> str:
    """Put brackets round the note in 'LD - swap' or 'Doctor A swapped with B'."""
    return _SWAP.sub(r" (\1)", text)


def mentions_non_resident(text: str) -> bool:
    """Return whether the text says 'non-resident', 'NROC' or 'on call from home'."""
    return bool(_NON_RESIDENT.search(fold(text)))


def mentions_on_call(text: str) -> bool:
    """Return whether the text says 'on call', whether resident or not."""
    return bool(_ON_CALL.search(fold(text)))


def mentions_shift(text: str) -> bool:
    """Return whether the text has a word for a kind of shift, such as 'night', 'late' or 'long'."""
    return bool(_SHIFT_WORD.search(fold(text)))


def is_vacant(text: str) -> bool:
    """Return whether the text marks a post that nobody fills, as 'Vacant', 'Gap' and 'TBC' do."""
    return bool(_VACANT.search(fold(text)))


def is_fault(text: str) -> bool:
    """Return whether the text is an error that a spreadsheet shows in place of a value, such as #REF!."""
    return bool(_FAULT.fullmatch(fold(text)))


def is_garbled(text: str) -> bool:
    """Return whether the text could be a date or a number that cannot be read, and is not a label such as 'Total'."""
    return is_fault(text) or (bool(re.search(r"\d", text)) and not is_total(text))


def part_time_in(text: str) -> str:
    """Return the words that suggest part-time work, such as 'LTFT 80%' from 'Doctor A (LTFT, 80%)'."""
    return " ".join(_PART_TIME.findall(text))


def without_part_time(name: str) -> str:
    """Return a name without any note such as '(LTFT 80%)'."""
    bare = _PART_TIME.sub("", name)
    if bare == name:
        return name
    return re.sub(r"[(\[][\W_]*[)\]]", "", bare).strip(" ,-") or name


def is_grade(text: str) -> bool:
    """Return whether the text is a doctor's grade, such as 'FY1', 'ST3' or 'Registrar'."""
    return bool(_GRADE.fullmatch(fold(text)))


def is_total(text: str) -> bool:
    """Return whether the text has a word for a total or a count anywhere in it, such as 'sum', 'hours' or 'on duty'."""
    return bool(_TOTAL.search(fold(text)))


def heads_total(text: str) -> bool:
    """Return whether a heading is just that of a total or of hours, such as 'Total' or 'Weekly hours'."""
    return bool(_TOTAL_ALONE.fullmatch(heading(text)))


def heads_dates(text: str) -> bool:
    """Return whether a heading is 'Date' or the like."""
    return heading(text) in ("date", "dates", "day/date", "day and date", "day & date")


def is_number(text: str) -> bool:
    """Return whether the text is a number, perhaps followed by '%' or by a word for hours."""
    return bool(_NUMBER.fullmatch(fold(text)))


def heads_remarks(text: str) -> bool:
    """Return whether a heading is that of something other than duty, such as 'Notes', 'Teaching' or 'Holidays'."""
    return bool(_REMARKS.fullmatch(heading(text)))


def heads_weeks(text: str) -> bool:
    """Return whether a heading is that of week numbers or dates, such as 'Week' or 'w/c'."""
    return bool(_WEEK.fullmatch(heading(text)))


def heads_names(text: str) -> bool:
    """Return whether a heading is that of people's names, such as 'Name', 'Doctor' or 'Staff'."""
    return bool(_NAME.fullmatch(heading(text)))


def heads_fact_about_person(text: str) -> bool:
    """Return whether a heading is that of a detail about a person, such as 'Grade', 'Bleep' or 'Team'."""
    return bool(_ABOUT_PERSON.fullmatch(heading(text)))


def heads_key(text: str) -> bool:
    """Return whether the text is the title of a key, such as 'Key', 'Legend' or 'Shift codes'."""
    return bool(_KEY_TITLE.fullmatch(heading(text)))


def is_code(text: str) -> bool:
    """Return whether the text is more like a code than a name: short and in capitals, or worded like a shift."""
    return (len(text) <= 4 and text.isupper()) or mentions_shift(text) or is_leave(text) or is_off(text)


def heads_given_names(text: str) -> bool:
    """Return whether a heading is 'First name', 'Forename' or the like."""
    return bool(re.fullmatch(r"(?:\w+ )?(?:first|given|fore) ?names?", heading(text)))


def heads_family_names(text: str) -> bool:
    """Return whether a heading is 'Last name', 'Surname' or the like."""
    return bool(re.fullmatch(r"(?:\w+ )?(?:last|family|sur) ?names?", heading(text)))


def labels_leave(text: str) -> bool:
    """Return whether a label makes its entry leave.

    'AL (approved)' and 'Doctor A - study leave' do. 'Night (covering leave)' and the initials in 'Ward: AL' do not.
    """
    bare = re.sub(r"\([^()]*\)", " ", fold(text))
    spelt_out = any(
        len(piece) > 4 and is_leave(piece) for piece in map(str.strip, re.split(r"\s[-\u2013]\s|[:,]", bare))
    )
    return (is_leave(bare) or spelt_out) and not re.search(r"\bcover|\bnights?\b", fold(text))


def is_yes(text: str) -> bool:
    """Return whether the text is 'y', 'yes', 'true' or '1', in any letter case."""
    return fold(text) in ("y", "yes", "true", "1")
