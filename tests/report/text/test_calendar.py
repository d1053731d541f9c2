from rotaproof.report.blocks import Picture
from rotaproof.report.text.calendar import calendar_lines
from rotaproof.report.text.terminal import Terminal
from tests.support.rotas import leave, on_call, rota, shift, shifts, weekdays


def drawn(rota, marked=(), width=100, **options):
    return calendar_lines(Picture(rota, "", starred=marked), Terminal(width), **options)


def test_each_shift_is_under_the_day_on_which_it_starts():
    night = shift(8, "22:00", "10h")
    assert drawn(rota(shift(0, "16:00", "8h"), night, days=10), [night]) == [
        "         Mon          Tue          Wed          Thu          Fri          Sat          Sun",
        "   2 Feb 16:00-24:00  -            -            -            -            -            -",
        "   9 Feb -            22:00-08:00* -",
        "  * is part of a breach.",
    ]


def test_leave_on_call_long_duty_and_a_second_shift_are_all_told_apart():
    entries = leave(0, "36h"), on_call(2, "09:00", "24h"), shift(4, "08:00", "4h"), shift(4, "18:00", "4h")
    assert drawn(rota(*entries, days=7))[1:] == [
        "   2 Feb leave       leave       09:00-09:00 -           08:00-12:00 -           -",
        "                     00:00-12:00 (24h)                   18:00-22:00",
        "                                 on call",
    ]


def test_a_narrow_terminal_has_each_end_under_its_start():
    lines = drawn(rota(shifts(range(7), "08:00", "9h"), days=7), width=60)
    assert [line.split()[-1] for line in lines] == ["Sun", "08:00-", "17:00"]
    assert max(map(len, lines)) <= 60


def test_like_weeks_are_drawn_once_and_counted():
    lines = drawn(rota(shifts(weekdays(25), "09:00", "8h"), days=26 * 7, repeats=True))
    assert [line[:8].strip() for line in lines[1:-1]] == ["2 Feb", "x25", "27 Jul"]
    assert lines[-1] == "  x25 means 25 weeks running like this one. The rota repeats every 26 weeks."


def test_like_weeks_that_lie_apart_are_not_taken_for_a_run():
    marked = shifts([0, 14, 28], "09:00", "8h")
    other = shift(44, "09:00", "8h")
    assert [line[:8].strip() for line in drawn(rota(marked, other, days=49), marked, is_brief=True)[1:-1]] == [
        *("2 Feb", "16 Feb", "2 Mar")
    ]
