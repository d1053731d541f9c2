"""Works out from its headings what each column holds, in a list with a row for each duty."""

import re
from functools import lru_cache
from typing import NamedTuple

from rotaproof.errors import InputError, choices
from rotaproof.phrases import quoted
from rotaproof.readers.canonical import COLUMNS
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.text import words

_OF = r"(?:(?:shift|duty|rota|assignment|planned|scheduled|rostered|work|event|session) )?"
_START, _END = r"(?:starts?|starting|begins?|from)", r"(?:ends?|ending|finish(?:es)?|to|until|stop)"
_MOMENT = r"(?: ?(?:date ?(?:and|&|/)? ?time|time|at))?"
_FURTHER = r"(?:(?:non ?resident )?on ?call|nroc|call|standby|extra|additional|overtime|second|2nd|shift 2)(?: shift)?"
# A column's job is what it holds, such as the date or the start. These are the headings for each, the likeliest first.
_HEADINGS = {
    "date": (rf"{_OF}dates?|date range", rf"{_OF}{_START} ?(?:date|day)|date (?:from|of \w+|worked)|first day", "day"),
    "end date": (rf"{_OF}{_END} ?(?:date|day)|date to|last day",),
    "start": (rf"{_OF}{_START} ?time", rf"{_OF}{_START}{_MOMENT}|time (?:from|in|start)|dtstart", r"actual start.*|in"),
    "end": (rf"{_OF}{_END} ?time", rf"{_OF}{_END}{_MOMENT}|time (?:to|out|end)|dtend", r"actual (?:end|finish).*|out"),
    "second start": (rf"{_FURTHER} ?{_START}{_MOMENT}|{_START}{_MOMENT} ?2",),
    "second end": (rf"{_FURTHER} ?{_END}{_MOMENT}|{_END}{_MOMENT} ?2",),
    "times": (rf"{_OF}(?:times?|timings?)",),
    "length": (rf"{_OF}(?:duration|length|hours|hrs)",),
    "kind": (r"kind", rf"(?:entry |activity )?{_OF}(?:type|category)"),
    "code": (r"(?:shift|duty)(?: (?:code|name))?|code", r"assignment(?: name)?|activity|subject|summary|title|task"),
    "role": (r"role|position|job|description",),
    "absence": (r"(?:leave|absence)(?: (?:type|reason))?",),
    "work": (r"(?:expected )?work",),
    "status": (rf"{_OF}(?:status|state)",),
    "cancelled": (r"(?:is )?(?:cancell?ed|deleted)\??",),
    "weekday": (r"day(?: of(?: the)? week| name)?|weekday|dow",),
    "number": (r"(?:employee|staff|person|user|gmc|payroll|personnel) ?(?:id|no\.?|number|#)|gmc",),
}
_LAST_RESORTS = {
    "start": r"(?!.*\bdate\b)(?:.* )?start(?: .*)?",
    "end": r"(?!.*\bdate\b)(?:.* )?(?:end|finish)(?: .*)?",
    "date": r"(?!.*\b(?:end|created|modified|updated|published|birth)\b)(?:.* )?date(?: .*)?",
    "who": r"(?!.*\b(?:id|no|number|code|type|group|grade|role|shift|rota|site|ward|unit|task|team)\b)"
    r"(?!.*\b(?:consultant|supervisor|manager|approver)\b)"
    r".*\b(?:name|doctor|person|staff|employee|clinician|provider|trainee|resident|resource)\b.*",
}
_PATTERNS = [*((job, pattern) for job, patterns in _HEADINGS.items() for pattern in patterns), *_LAST_RESORTS.items()]
# A list has at least two such headings, so that most rows need not be tried against every pattern.
_LIST_HEADING_WORDS = re.compile(
    "da[ty]|start|begin|from|time|timing|end|finish|until|stop|to$|in$|out$|dur|length|hours|hrs|kind|type|category"
    "|shift|duty|code|assignment|activity|subject|summary|title|task"
)
_ROWS_SEARCHED = 60


class ColumnJobs(NamedTuple):
    """The layout of a list of duties. `jobs` gives the column that holds each thing, such as 'date' or 'start'."""

    header: int | None
    top: int  # the first row of duty
    jobs: dict[str, int]
    people: list[int]  # one column of names, or given and family names
    canonical: bool = False


def find_columns(sheet: Sheet, person_column: str | None) -> ColumnJobs | None:
    """Find the first row near the top that heads a list of duties, and what each of its columns holds."""
    rows = (row for row, cells in enumerate(sheet.rows) if cells)
    for row, _ in zip(rows, range(_ROWS_SEARCHED), strict=False):
        headings = {column: _plain(text) for column, text in enumerate(sheet.rows[row]) if text}
        if sum(bool(_LIST_HEADING_WORDS.search(text)) for text in headings.values()) < 2:
            continue
        jobs = _jobs(headings)
        if "start" not in jobs and "date" not in jobs:
            continue
        people = _people(headings, jobs)
        timed = "start" in jobs and ("end" in jobs or "length" in jobs)
        named = person_column or any(map(_heads_people, headings.values()))
        coded = "date" in jobs and named and bool(jobs.keys() & {"times", "kind", "code"})
        twice = "start" in jobs and list(headings.values()).count(headings[jobs["start"]]) > 1
        if (timed or coded) and not twice:
            if person_column is not None:
                people = [chosen_column(person_column, sheet, row)]
            jobs.pop("who", None)
            return ColumnJobs(row, row + 1, jobs, people, timed and _is_canonical(set(headings.values()), jobs))
    return None


def _is_canonical(headings: set[str], jobs: dict[str, int]) -> bool:
    """Return whether the headings are only the canonical CSV's, or its main four with others that do not matter."""
    return headings <= set(COLUMNS) or (headings >= set(COLUMNS[:4]) and jobs.keys() <= set(COLUMNS))


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    """Normalise a heading, so that 'Start Time (24h)', 'start_time' and 'StartTime' are all 'start time'."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|[-.](?=[A-Za-z])", " ", heading[:80])
    return words.heading(re.sub(r"\([^()]*\)", " ", spaced))


def _jobs(headings: dict[int, str]) -> dict[str, int]:
    """Give each job to the column whose heading fits it best, with at most one job for each column."""
    offers = sorted((*fit, column) for column, text in headings.items() for fit in _fits(text))
    jobs: dict[str, int] = {}
    for _, job, column in offers:
        if job not in jobs and column not in jobs.values():
            jobs[job] = column
    if not jobs.keys() >= {"second start", "second end"}:
        return {job: column for job, column in jobs.items() if not job.startswith("second")}
    if not jobs.keys() & {"start", "times", "code"}:
        return {job.removeprefix("second "): column for job, column in jobs.items()}
    return jobs


@lru_cache(maxsize=4096)
def _fits(heading: str) -> tuple[tuple[int, str], ...]:
    """Return each job that a heading could do, as a pair of its rank and its name. A lower rank is likelier."""
    return tuple((rank, job) for rank, (job, pattern) in enumerate(_PATTERNS) if re.fullmatch(pattern, heading))


def _heads_people(heading: str) -> bool:
    return words.heads_names(heading) or words.heads_family_names(heading)


def _people(headings: dict[int, str], jobs: dict[str, int]) -> list[int]:
    """Return the column of names, or the two columns of given and family names."""
    named = [column for column, text in headings.items() if words.heads_names(text)]
    halves = [column for column, text in headings.items() if words.heads_given_names(text)]
    halves += [column for column, text in headings.items() if words.heads_family_names(text)]
    if len(halves) == 2 and (not named or headings[named[0]] == "name"):
        return halves
    particular = [column for column in named if headings[column] != "name"]
    return (particular or named or halves)[:1] or [jobs[job] for job in ("who", "number") if job in jobs][:1]


def chosen_column(wanted: str, sheet: Sheet, row: int) -> int:
    """Find the column with the heading that the user named, or raise an error that lists the headings."""
    headings = sheet.rows[row]
    for column, text in enumerate(headings):
        if words.fold(text) == words.fold(wanted):
            return column
    raise InputError(
        f"there is no column headed {quoted(wanted)}",
        place=sheet.row_address(row),
        detail=choices(wanted, filter(None, headings)),
    )
