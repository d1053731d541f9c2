import random

import pytest

from rotaproof.queries.check import check
from rotaproof.report.blocks import Mark
from rotaproof.report.content.pictures import MOST_DAYS_IN_CLOSE_UP, whole_rota
from rotaproof.report.html import pictures
from rotaproof.report.html.drawing import AXIS_HEIGHT, ROW_HEIGHT, THINNEST, draw
from rotaproof.rota.times import DAY, WEEK
from tests.support.rotas import at, leave, on_call, random_rota, rota, shift, shifts


def overview(rota, results=()):
    return pictures.drawings(whole_rota(rota, results))


def marked(drawing):
    return [number for number, day in enumerate(day for week in drawing.weeks for day in week.days) if day.tone]


def places(boxes):
    return [((box.y - AXIS_HEIGHT) // ROW_HEIGHT, box.x, box.width) for box in boxes]


def test_a_night_is_cut_at_midnight_and_labelled_once():
    drawing = draw(rota(shift(0, "21:00", "12h30")), at(0), at(2))
    assert places(drawing.bars) == [(0, 87.5, 12.5), (1, 0, 39.58)]
    assert [(each.y, each.text) for each in drawing.labels] == [(drawing.bars[1].y, "21:00\N{EN DASH}09:30")]


def test_times_that_would_cover_each_other_on_a_phone_are_one_label():
    drawing = draw(rota(shift(0, "08:00", "4h30"), shift(0, "13:00", "4h"), shift(1, "23:00", 1)), at(0), at(2))
    assert [each.text.replace("\N{EN DASH}", "-") for each in drawing.labels] == ["08:00-12:30, 13-17", "23:00-23:01"]


@pytest.mark.parametrize(
    ("days", "rows"), [(MOST_DAYS_IN_CLOSE_UP, MOST_DAYS_IN_CLOSE_UP), (MOST_DAYS_IN_CLOSE_UP + 1, 6), (182, 26)]
)
def test_a_long_rota_has_a_row_a_week(days, rows):
    drawing = draw(rota(days=days), at(0), at(days))
    assert len(drawing.rows) == rows


@pytest.mark.parametrize("days", [365, 379, 3653])
def test_years_are_drawn_in_parts_that_join_up_and_fit_a_sheet_of_paper(days):
    parts = overview(rota(days=days, first_day=2))
    assert [part.start for part in parts] == [at(0), *(part.end for part in parts[:-1])]
    assert parts[-1].end >= at(2 + days)
    assert all(part.by_week and part.height <= 730 for part in parts)


def test_one_minute_still_shows():
    (bar,) = draw(rota(shift(0, "09:00", 1), days=182), at(0), at(182)).bars
    assert bar.width == THINNEST


def test_a_shift_lies_on_top_of_its_on_call_period():
    drawing = draw(rota(shift(0, "08:00", "8h"), on_call(0, "09:00", "12h"), leave(1)), at(0), at(2))
    assert [bar.style for bar in drawing.bars] == ["on-call", "leave", "shift"]


def test_the_calendar_gives_every_entry_its_times():
    (drawing,) = overview(rota(shift(6, "21:00", "12h"), on_call(0, "09:00", "48h"), leave(3, "2d"), days=7))
    texts = [" ".join(each.text for each in day.bookings).replace("\N{EN DASH}", "-") for day in drawing.weeks[0].days]
    assert texts == ["09:00-09:00 +2d", "", "", "leave", "leave", "", "21:00-09:00"]


def test_a_breach_across_the_join_of_a_cycle_shows_at_both_ends():
    cycle = rota(shift(0, "06:00", "8h"), shift(6, "15:00", "6h"), days=7, repeats=True)
    (drawing,) = overview(cycle, check(cycle, "england:only=rest").people[0].rules)
    assert marked(drawing) == [0, 6]


def test_an_average_does_not_hide_the_other_breaches():
    heavy = rota(shifts(range(6), "08:00", "12h"), shift(6, "08:00", "14h"), days=7)
    results = check(heavy, "england:only=average+shift-length").people[0].rules
    assert [each.verdict for each in results] == ["breach", "breach"]
    assert marked(overview(heavy, results)[0]) == [6]


def test_where_advice_and_a_breach_share_a_row_the_sign_is_the_breachs():
    marks = [Mark(at(0), at(2), "advice"), Mark(at(1), at(3), "breach")]
    assert [each.mark.kind for each in draw(rota(), at(0), at(3), marks).brackets] == ["advice", "breach", "breach"]


@pytest.mark.parametrize("seed", range(40))
def test_the_bars_hold_just_the_minutes_of_the_rota(seed):
    drawn = random_rota(random.Random(seed))
    (drawing,) = overview(drawn)
    entries = drawn.turns(-9, 9) if drawn.repeats else drawn.entries
    minutes = sum(max(0, min(entry.end, drawing.end) - max(entry.start, drawing.start)) for entry in entries)
    percent = (WEEK if drawing.by_week else DAY) / 100
    assert sum(bar.width for bar in drawing.bars) == pytest.approx(minutes / percent, abs=THINNEST * len(drawing.bars))
    assert all(bar.x >= 0 and bar.x + bar.width <= 100.02 and bar.y < drawing.height for bar in drawing.bars)
