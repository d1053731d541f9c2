"""Finds tables with a column for each weekday: rolling templates and personal reports."""

import re
from itertools import pairwise

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.detection.axes import date_axes
from rotaproof.readers.detection.day_parts import labels_of_figures
from rotaproof.readers.detection.proposal import FixedProposal, Proposal
from rotaproof.readers.layouts.weeks import WIDEST_KEY, Weeks, week_number
from rotaproof.readers.maps.model import WeeksMap
from rotaproof.readers.maps.places import columns_of, rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import is_next_week, parse_date, week_date
from rotaproof.readers.text.labels import heads_times
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import holds_times
from rotaproof.readers.text.weekdays import INITIALS, WEEKEND, days_alone, weekdays_along, weekdays_called
from rotaproof.rota.times import WEEKDAYS

_HEADS_STARTERS = re.compile(r"\b(?:names?|doctors?|who|start(?:s|ing|er)|staff|trainees?)\b")
_WIDEST_DAY = 8  # columns


def find_templates(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find rolling templates: tables of weeks under a row of weekdays."""
    templates = (_template(shape, forced=options.layout == "template") for shape in _weeks_on(sheet))
    return [template for template in templates if template]


def find_bare_templates(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find a template with no headings: rows of seven codes, each perhaps after its week's number."""
    full = [row for row, cells in enumerate(sheet.rows) if len(cells) >= 7]
    texts = [text for row in full for text in sheet.rows[row][-7:] if text]
    coded = sum(
        len(text) <= 3 or words.is_code(text) or is_plain(text)
        for text in texts
        if text == "0" or not words.is_number(text)
    )
    first = sheet.width - 7
    if not full or first > 1 or (first and not week_number(sheet.rows[full[0]][0])):
        return []
    if (2 * coded <= len(texts) or len(set(texts)) == len(texts) > 3) and options.layout != "template":
        return []
    top = full[0]
    while top and len(list(filter(None, sheet.rows[top - 1]))) > 1 and set(sheet.rows[top - 1][first:]) <= {*texts, ""}:
        top -= 1  # a week that ends in blanks
    stop = next(
        (row for row in range(full[-1] + 1, len(sheet.rows)) if _is_key(sheet.rows[row], texts)), len(sheet.rows)
    )
    shape = Weeks(sheet, [], 0, [range(c, c + 1) for c in range(first, first + 7)], top, stop)
    template = _template(shape, forced=True)
    return [template] if template else []


def _is_key(cells: list[str], codes: list[str]) -> bool:
    """Return whether a row is part of a key: it starts with one of the codes and gives times, or it has '='."""
    line = " ".join(cells)
    return "=" in line or (bool(cells) and line.split()[0] in codes and any(map(holds_times, line.split()[1:])))


def find_personal_reports(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find personal reports: tables with the date of each week, followed by its days."""
    reports: list[Proposal] = []
    for shape in _weeks_on(sheet) or _without_header(sheet):
        if (dates := _column_of_dates(shape)) is not None:
            shape.gather_dated(dates)
            reports.append(_proposal(shape, None, dates, _column_of_names(shape, {dates}), rolling=False))
    return reports


def _template(shape: Weeks, *, forced: bool) -> Proposal | None:
    """Propose a table of weeks as a rolling template, unless it is empty or, when not `forced`, seems not to be one."""
    numbers, dates = _column_of_numbers(shape), _column_of_dates(shape)
    if numbers is None:
        shape.gather_unnumbered()
    else:
        shape.gather_numbered(numbers)
    people = _column_of_names(shape, {numbers, dates})
    named = [name for week in shape.weeks if people is not None and (name := shape.beside(week, people))]
    rolling = numbers is not None and len(set(named)) == len(named) > 1
    unrolled = (dates is not None and not rolling) or (numbers is None and (named or shape.sheet.flipped))
    if not any(shape.cells(row) for week in shape.weeks for row in week) or (unrolled and not forced):
        return None
    return _proposal(shape, numbers, dates if rolling else None, people, rolling=True)


def _proposal(shape: Weeks, numbers: int | None, dates: int | None, people: int | None, *, rolling: bool) -> Proposal:
    sheet, days = shape.sheet, shape.day_columns
    rows = [row for week in shape.weeks for row in week]
    one_weekend = len(days) == 7 and days[-1] == days[-2]
    separate_days, weekend = days, []
    if one_weekend:
        separate_days, weekend = days[:5], [days[-1].start]
    table_map = WeeksMap(
        sheet=sheet.name,
        weekdays=rows_of(sheet, shape.headers),
        first_day=WEEKDAYS[shape.first_weekday],
        days=columns_of(sheet, (columns.start for columns in separate_days)),
        lines_per_day=len(days[0]),
        weekend=columns_of(sheet, weekend),
        weeks=rows_of(sheet, range(min([*rows, *shape.strays]), max([*rows, *shape.strays]) + 1)),
        numbers=columns_of(sheet, [numbers]),
        dates=columns_of(sheet, [dates]),
        names=columns_of(sheet, [people]),
        skip=_figures_in(shape, rows),
        rolling=rolling,
    )
    columns = {*(column for day in days for column in day), *table_map.numbers, *table_map.dates, *table_map.names}
    return FixedProposal(sheet, {*shape.headers, *rows}, columns, table_map, dated=dates is not None)


def _figures_in(shape: Weeks, rows: list[int]) -> tuple[str, ...]:
    """Return the labels of breaks and hours, whether a day has several columns or a week several rows."""
    sheet, under = shape.sheet, shape.first_row + 1
    columns = [column for day in shape.day_columns for column in day] if under not in rows else []
    labels = labels_of_figures((sheet.text(under, c), [sheet.own_text(row, c) for row in rows]) for c in columns)
    for column in shape.left:
        labels += labels_of_figures((sheet.own_text(row, column), shape.cells(row)) for row in rows)
    return labels


def _without_header(sheet: Sheet) -> list[Weeks]:
    """Find dates a week apart that are each followed by seven cells with no heading. They are taken to be Mondays."""
    axis = max(date_axes(sheet), key=lambda axis: len(axis.dates), default=None)
    if axis is None or len(axis.dates) < 2 or not all(is_next_week(*pair) for pair in pairwise(axis.dates.values())):
        return []
    top, columns = min(axis.dates), range(axis.column + 1, axis.column + 8)
    if any(parse_date(sheet.own_text(top, column)) for column in columns):  # a grid with a block for each week
        return []
    if sheet.width < columns[4] + 1 or sum(bool(sheet.own_text(top - 1, column)) for column in columns) > 2:
        return []
    return [Weeks(sheet, [], 0, [range(c, c + 1) for c in columns], top, len(sheet.rows))]


def _column_of_dates(shape: Weeks) -> int | None:
    body = shape.body
    counts = [sum(bool(week_date(shape.sheet.own_text(row, column))) for row in body) for column in shape.left]
    column = next((column for column, count in enumerate(counts) if count and count >= max(counts) - 1), None)
    if column is None:
        return None
    if any(shape.cells(row) for row in body if week_date(shape.sheet.own_text(row, column))):
        return column
    filled = sum(bool(shape.cells(row)) for row in body)
    if 4 * counts[column] >= filled and counts[column] > 1:
        return column
    return None


def _column_of_numbers(shape: Weeks) -> int | None:
    for column in sorted(shape.left, key=lambda column: not words.heads_weeks(shape.heading(column))):
        numbers = [number for _, number in shape.numbers(column)]
        runs_on = len(numbers) > 1 and numbers[1] - numbers[0] in (0, 1)
        if numbers and (words.heads_weeks(shape.heading(column)) or runs_on or numbers == [1]):
            return column
    return None


def _column_of_names(shape: Weeks, taken: set[int | None]) -> int | None:
    right = range(shape.day_columns[-1].stop, min(shape.sheet.width, shape.day_columns[-1].stop + 3))
    columns: dict[int, list[str]] = {
        c: [text for week in shape.weeks if (text := shape.beside(week, c))] for c in (*shape.left, *right)
    }
    columns = {column: texts for column, texts in columns.items() if texts and column not in taken}
    for column, texts in columns.items():
        heading = shape.heading(column)
        headed = words.heads_names(heading) or _HEADS_STARTERS.search(words.fold(heading))
        if (headed and max(map(names.likeness, texts)) > 0.2) or any(map(names.is_titled, texts)):
            return column
    for column, texts in columns.items():
        distinct = len(set(texts)) == len(texts) > 1 and min(map(names.likeness, texts)) >= 0.5
        labels = any(words.mentions_shift(text) or words.heads_key(text) for text in texts)
        if column in shape.left and not shape.heading(column) and distinct and not labels:
            return column
    return None


def _weeks_on(sheet: Sheet) -> list[Weeks]:
    """Find a table for each row of weekdays, either way round.

    The same weekdays over a later week are the same table.
    """
    fridays = [text for text in sheet.texts if 4 in weekdays_called(text) or text in ("F", "f")]
    if fridays:
        return _tables(sheet, fridays) or _tables(sheet.transposed, fridays)
    return []


def _tables(sheet: Sheet, fridays: list[str]) -> list[Weeks]:
    tables: list[Weeks] = []
    for row in dict.fromkeys(row for (row, _), _ in sheet.cells_holding(fridays)):
        header = _header(sheet, row)
        if not header:
            continue
        first_weekday, day_columns = header
        if _has_dates(sheet, row, day_columns):
            return []
        last = tables[-1] if tables else None
        if last and (last.first_weekday, last.day_columns) == header and _runs_on(last, row):
            last.headers.append(row)
            continue
        if last:
            last.stop = row
        tables.append(Weeks(sheet, [row], first_weekday, day_columns, row, len(sheet.rows)))
    for table in tables:  # a list of dates below has headings of its own
        below = (row for row in table.body if not sheet.rows[row - 1] and len(table.cells(row)) <= WIDEST_KEY)
        table.stop = next((row for row in below if any(map(words.heads_dates, sheet.rows[row]))), table.stop)
    return tables


def _header(sheet: Sheet, row: int) -> tuple[int, list[range]] | None:
    """Return the first weekday and the columns of each day, if a row names five to seven weekdays in order."""
    cells = sheet.rows[row]
    columns = [column for column, text in enumerate(cells) if weekdays_called(text)]
    if len(columns) < 5:
        columns = [column for column, text in enumerate(cells) if text.lower() in INITIALS]
    weekdays = [day for day in weekdays_along([cells[column] for column in columns]) if day is not None]
    if not 5 <= len(weekdays) == len(columns) <= 7 or any((a + 1) % 7 != b for a, b in pairwise(weekdays)):
        return None
    width = min(_WIDEST_DAY, *(later - earlier for earlier, later in pairwise(columns)))
    if not any(map(heads_times, sheet.rows[row + 1] if row + 1 < len(sheet.rows) else ())):
        width = min(width, 3)
    weekend = columns[-1] + width
    if weekdays == [0, 1, 2, 3, 4] and days_alone(sheet.own_text(row, weekend)) == WEEKEND:
        columns += [weekend, weekend]
    return weekdays[0], [range(column, column + width) for column in columns]


def _has_dates(sheet: Sheet, row: int, day_columns: list[range]) -> bool:
    """Return whether each weekday has a date near it, which makes this a grid of one week or a wall calendar."""
    for near in (row - 1, row + 1, row - 2, row + 2):
        texts = [sheet.own_text(near, columns.start) for columns in day_columns]
        numbers = [int(text) for text in texts if text.isdecimal() and len(text) <= 2]
        counted_on = len(numbers) == len(texts) and all(b in (a + 1, 1) and a != b for a, b in pairwise(numbers))
        if counted_on or sum(bool(parse_date(text)) for text in texts) >= 4:
            return True
    return False


def _runs_on(table: Weeks, row: int) -> bool:
    """Return whether the week under a repeated header is numbered on from those before it."""

    def numbers(rows: range) -> list[int]:
        texts = (table.sheet.own_text(line, column) for line in rows for column in table.left)
        return [number for number in map(week_number, texts) if number is not None]

    before, after = numbers(range(table.headers[-1], row)), numbers(range(row, row + 3))
    return bool(before and after) and after[0] - 1 in before
