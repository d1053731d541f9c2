"""`worst`, of a figure that is a sum of hours."""

import pytest

from rotaproof import InputError, hours, parse_rules, worst
from rotaproof.rota.times import DAY, HOUR

pytestmark = pytest.mark.usefixtures("verdicts_only")

RULES = parse_rules("""
rule cap every window of 24h: work <= 9h
step day "Daytime work": work during (08:00 to 20:00)
figure night "Night work": work - day
figure double "Work at double time": 2 * work + 1h
figure weekly "Work a week": work / weeks
figure rounded "Rounded work": round up(work, 1h)
""")


def test_the_most_is_reached_and_proved():
    found = worst("night", RULES, within=DAY)
    assert (found.status, found.value, found.figure.text) == ("optimal", 9 * HOUR, "9h (night work) in 1 calendar day")
    assert hours(found.rota, RULES).people[0].figures["night"].value >= found.value


def test_a_sum_with_no_times_of_day_is_taken_over_any_window():
    found = worst("double", "new-deal:only=shift-length+time-off", of=RULES, within=15 * HOUR)
    assert (found.status, found.value) == ("optimal", 29 * HOUR)


@pytest.mark.parametrize("name", ["weekly", "rounded"])
def test_what_the_solver_cannot_take_is_refused(name):
    with pytest.raises(InputError, match=f"the worst case of '{name}' cannot be found") as raised:
        worst(name, RULES)
    assert "day, night, double." in raised.value.detail


def test_times_of_day_need_whole_days():
    with pytest.raises(InputError, match="must be whole days, not 30h"):
        worst("night", RULES, within=30 * HOUR)
