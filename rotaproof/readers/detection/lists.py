"""Finds a table with a row for each duty, by its headings or else by what its columns hold."""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.detection.duty_columns import ColumnJobs, chosen_column, find_columns
from rotaproof.readers.detection.proposal import FixedProposal, Proposal
from rotaproof.readers.maps.model import ListMap
from rotaproof.readers.maps.places import rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import moments_in, parse_date, parse_moment
from rotaproof.readers.text.labels import mentions_role
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import find_ranges, is_clear_time_of_day
from rotaproof.readers.text.weekdays import parse_weekday, weekdays_called

_SAMPLE = 300  # rows


def find_headed_list(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find a list of duties by headings such as Date, Start and End. The result has one proposal or none."""
    columns = find_columns(sheet, options.person_column)
    if columns is None or (not options.layout and _belongs_to_grid(sheet, columns)):
        return []
    jobs = columns.jobs
    first = next((row for row in range(columns.top, len(sheet.rows)) if any(sheet.rows[row][1:])), 0)
    if "date" in jobs and weekdays_called(sheet.text(first, jobs["date"])):
        jobs["weekday"] = jobs.pop("date")
    when = [jobs[job] for job in ("date", "start", "end", "end date") if job in jobs]
    rows = [row for row in range(columns.top, len(sheet.rows)) if sheet.rows[row]]
    dated = any(moments_in(sheet.own_text(row, column)) for row in rows for column in when)
    if "start" in jobs and not (columns.people or columns.canonical or jobs.keys() & {"date", "times", "code", "kind"}):
        is_timed = _has_time_of_day(sheet.own_text(first, jobs["start"]))
        dated &= is_timed or "absence" in jobs  # or else it is a grid with ranges of dates
    if dated or columns.canonical:
        return [_proposal(sheet, columns)]
    return []


def find_bare_list(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find a list of duties by what its columns hold, for when its headings are missing or in an unknown language."""
    if sheet.width > 30:
        return []
    rows = [row for row in range(min(len(sheet.rows), _SAMPLE)) if len(sheet.rows[row]) > 2]
    rows = [row for row in rows if any(map(_is_date, sheet.rows[row]))]
    if not rows:
        return []
    first_dates = (next(column for column, text in enumerate(sheet.rows[row]) if _is_date(text)) for row in rows)
    date_column, _ = Counter(first_dates).most_common(1)[0]
    rows = [row for row in rows if _is_date(sheet.own_text(row, date_column))]
    bodies = [[sheet.own_text(row, column) for row in rows] for column in range(sheet.width)]
    jobs = _when(bodies)
    above = rows[0] - 1
    header = above if above >= 0 and 2 * sum(map(bool, sheet.rows[above])) > sheet.width + 1 else None
    headings = {column: sheet.own_text(above, column) for column in range(sheet.width) if header is not None}
    if not jobs or any(map(names.is_titled, headings.values())) or any(map(weekdays_called, headings.values())):
        return []
    free = {column: body for column, body in enumerate(bodies) if column not in jobs.values() and any(body)}
    labels = [column for column, body in free.items() if _mostly(body, _is_label)]
    named = [c for c, body in free.items() if c not in labels and _mostly(body, _may_name)]
    named = [c for c in named if not words.heads_remarks(headings.get(c, ""))]
    named.sort(key=lambda c: (not _mostly(bodies[c], names.is_titled), _goes_with(bodies[c], bodies, jobs)))
    if options.person_column:
        if header is None:
            cause = Message(
                "this list has no headings, so leave out ",
                Setting.PERSON_COLUMN,
                "; you can say which column holds the names with ",
                Setting.MAP,
            )
            raise InputError(cause)
        named = [chosen_column(options.person_column, sheet, header)]
    elif not options.layout and not _is_list_not_grid(bodies, jobs, named, labels, headings):
        return []
    if labels and labels[0] not in named[:1] and "code" not in jobs:
        jobs["code"] = labels[0]
    return [_proposal(sheet, ColumnJobs(header, rows[0], jobs, named[:1]))]


def _has_time_of_day(text: str) -> bool:
    moment = parse_moment(text)
    return bool(moment and moment.time)


def _is_date(text: str) -> bool:
    return not words.is_number(text) and bool(moments_in(text))


def _is_label(text: str) -> bool:
    return is_plain(text) or words.mentions_shift(text) or mentions_role(text)


def _may_name(text: str) -> bool:
    return names.likeness(text) > 0.5 and len(text) > 1


def _is_code(text: str) -> bool:
    return words.is_code(text) and not weekdays_called(text)


def _is_range(text: str) -> bool:
    return bool(find_ranges(words.fold(text)))


def _mostly(body: list[str], test: Callable[[str], bool]) -> bool:
    """Return whether at least 70% of a column's cells pass the test."""
    return sum(times for text, times in Counter(body).items() if text and test(text)) >= 0.7 * len(body)


def _when(bodies: list[list[str]]) -> dict[str, int]:
    """Return the columns of the date and the times, by job. The result is empty unless each row has just one duty."""
    dates = [column for column, body in enumerate(bodies) if _mostly(body, _is_date)]
    timed = [column for column in dates if _mostly(bodies[column], _has_time_of_day)]
    if len(timed) == 2:
        return {"start": timed[0], "end": timed[1]}
    clocks = [column for column, body in enumerate(bodies) if _mostly(body, is_clear_time_of_day)]
    pairs = [(first, last) for first, last in pairwise(clocks) if last == first + 1 or last - 1 in dates]
    pairs = [pair for pair in pairs if dates and pair[0] > dates[0]] or pairs
    ranges = [c for c, body in enumerate(bodies) if c not in dates and any(map(_is_range, set(body)))]
    if len(dates) not in (1, 2) or len(pairs) > 2:
        return {}
    days = dict(zip(("date", "end date"), dates, strict=False))
    if pairs and pairs[-1][0] <= pairs[0][1]:  # a third column of times may be the length
        return days | {"start": pairs[0][0], "end": pairs[0][1]}
    if not pairs and len(ranges) == 1 and _mostly(bodies[ranges[0]], is_plain):
        return days | {"times": ranges[0]}
    coded = [c for c, body in enumerate(bodies) if c not in dates and _mostly(body, _is_code)]
    if len(coded) == 1 and not (pairs or ranges):
        return days | {"code": coded[0]}
    return {}


def _goes_with(body: list[str], bodies: list[list[str]], jobs: dict[str, int]) -> bool:
    """Return whether each text always has the same times, as the name of a shift has."""
    times = bodies[jobs.get("times", jobs.get("start", 0))]
    return len(set(zip(body, times, strict=True))) == len(set(body))


def _is_list_not_grid(
    bodies: list[list[str]], jobs: dict[str, int], named: list[int], labels: list[int], headings: dict[int, str]
) -> bool:
    """Return whether a table is a list and not a grid. A grid has each date once, and has its names in its headings."""
    dates = bodies[jobs.get("date", jobs.get("start", 0))]
    between = bodies[min(jobs.values()) : max(jobs.values())]
    if len(set(dates)) == len(dates) and not all(map(any, between)):
        return False  # the times are those of a key beside the grid
    if not named:
        return "date" not in jobs or ("start" in jobs and not headings)
    coded = sum(2 * sum(map(_is_code, body)) > len(list(filter(None, body))) for body in bodies)
    if len(set(dates)) == len(dates) and ("code" in jobs or coded > 1):
        return False
    if _mostly(bodies[named[0]], names.is_titled) or not headings or headings.get(jobs.get("end", -1)):
        return True
    return len(set(dates)) < len(dates) and len(labels) < 2


def _proposal(sheet: Sheet, columns: ColumnJobs) -> Proposal:
    people = ("person",) if len(columns.people) == 1 else ("given name", "family name")
    jobs = dict(zip(people, columns.people, strict=False)) | columns.jobs
    headings = [] if columns.header is None else sheet.rows[columns.header]
    folded = list(map(words.fold, headings))
    unique = {column: headings[column] for column, text in enumerate(folded) if text and folded.count(text) == 1}
    table_map = ListMap(
        sheet=sheet.name,
        headings=rows_of(sheet, [columns.header]),
        rows=rows_of(sheet, [columns.top]).open_ended(),
        columns={job: unique.get(column, column) for job, column in jobs.items()},
        fill_down=tuple(job for job in (people[0], "date") if job in jobs and _is_sparse(sheet, columns, jobs[job])),
        exact=columns.canonical,
    )
    return FixedProposal(sheet, range(columns.top - 1, len(sheet.rows)), range(sheet.width), table_map, dated=True)


def _is_sparse(sheet: Sheet, columns: ColumnJobs, column: int) -> bool:
    """Return whether a column gives a date or a name only on the first of its rows, as some lists do."""
    start = columns.jobs.get("start")
    if start is None or columns.canonical:
        return False
    timed = [row for row in range(columns.top, len(sheet.rows)) if sheet.own_text(row, start)]
    if column < start and all(sheet.rows[row][column] for row in timed):
        return False
    texts = [sheet.text(row, column) for row in timed]
    given = list(filter(None, texts))
    return bool(given and texts[0]) and len(set(given)) == len(given) <= min(len(texts) - 2, 0.75 * len(texts))


def _belongs_to_grid(sheet: Sheet, columns: ColumnJobs) -> bool:
    """Return whether headings such as Start and End belong to a grid's key, or to a list of leave under a grid."""
    header = sheet.rows[columns.top - 1]
    dates_above = {text for cells in sheet.rows[: columns.top - 1] for text in cells if parse_date(text)}
    if len(dates_above) > 4 or sum(parse_weekday(text) is not None or bool(parse_date(text)) for text in header) > 1:
        return True
    start, date = columns.jobs.get("start", 0), columns.jobs.get("date")
    if any(words.heads_names(header[column]) for column in columns.people) or date is None or start < date + 3:
        return False
    rows, first_code = sheet.rows[columns.top : columns.top + 400], max(date + 2, start - 2)
    codes = {words.fold(text) for cells in rows for text in cells[first_code:start] if text}
    used = {words.fold(text) for cells in rows for text in cells[date + 1 : first_code]}
    return not all(header[date:start]) or not codes.isdisjoint(used)
