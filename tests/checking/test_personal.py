from dataclasses import replace

import pytest

from rotaproof import InputError, check, prove, repair
from rotaproof.report.wording import verdicts
from rotaproof.rota.people import Assumed, Facts, PersonalSetting
from rotaproof.rota.times import DAY, HOUR
from tests.support.rotas import rota, shift, shifts, weekdays

WEEKS_OF_45H = shifts(weekdays(4), "08:00", "9h")


def person(name, *entries, group="", days=range(7), **settings):
    given = tuple(
        PersonalSetting(key.replace("_", "-"), value, f"people.csv, {key}") for key, value in settings.items()
    )
    return replace(rota(*entries, person=name), facts=Facts(given, group, frozenset(days)))


@pytest.mark.parametrize("ask", [check, lambda *args: prove(*args).check])
def test_each_person_has_their_own_limits(ask):
    heavy = shifts(weekdays(4), "08:00", "10h")
    people = [
        person("A", WEEKS_OF_45H, fraction="80%"),
        person("B", WEEKS_OF_45H),
        person("C", heavy, max_average="56h"),
        person("D", heavy, max_average="56h", long_shift="from-10h"),
    ]
    result = ask(people, "england")
    assert [each.verdict for each in result.people] == ["breach", "compliant", "compliant", "breach"]
    assert [each.rules[0].figure.limit / HOUR for each in result.people] == [40, 48, 56, 56]


def test_a_heading_that_the_rules_lack_is_a_warning():
    (warning,) = check(person("A", WEEKS_OF_45H, fracton="80%"), "england").warnings
    assert "'fracton' in the table of people was ignored, because these rules have no limit or reading" in warning
    assert warning.endswith("Did you mean 'fraction'?")


def test_the_reading_default_is_accepted_for_any_rule():
    result = check(person("A", WEEKS_OF_45H, nights="default", peak_week="default"), "england:peak-week=calendar")
    assert result.warnings == ()
    assert [each.rule.reading for each in result.people[0].rules if each.rule.name == "peak-week"] == ["rolling"]
    assert len(check(person("A", WEEKS_OF_45H, nihgts="default"), "england").warnings) == 1


def test_the_warnings_about_headings_are_capped_and_suggest_nothing_far_fetched():
    headings = dict.fromkeys(["bleep", "email", "grade", "phone", "ward", "site", "team"], "x")
    warnings = check(person("A", WEEKS_OF_45H, **headings), "england").warnings
    assert len(warnings) == 6
    assert warnings[-1].endswith("were also ignored: 'site', 'team'.")
    assert "Did you mean" not in " ".join(warnings)


@pytest.mark.parametrize(
    ("rules", "settings", "message"),
    [
        (
            "england",
            {"max_shift": "12h", "fraction": "150"},
            "people.csv, fraction: .*Share of full time.* cannot be 150",
        ),
        ("england", {"max_average": "56"}, "people.csv, max_average: 'max-average' is a duration"),
        ("england", {"fraction": "1,only=rest"}, "is not one value"),
        ("england", {"days_a_week": "3.5"}, "the rules cannot use days-a-week=3.5"),
        ("scotland", {"max_average": "56h"}, "Say which: new-deal/max-average, wtr/max-average"),
    ],
)
def test_a_value_that_makes_no_sense_is_refused_at_its_place(rules, settings, message):
    with pytest.raises(InputError, match=message):
        check(person("A", WEEKS_OF_45H, **settings), rules)


@pytest.mark.parametrize(
    ("rules", "settings", "said"),
    [("england", {}, True), ("england", {"fraction": "1"}, False), ("england:fraction=0.8", {}, False)],
)
def test_a_part_timer_with_no_fraction_is_said_to_be_judged_as_full_time(rules, settings, said):
    result = check(replace(person("A", WEEKS_OF_45H, **settings), assumed=Assumed(part_time="LTFT")), rules)
    assert ("Treated as full time" in "".join(result.people[0].remarks), bool(result.warnings)) == (said, said)


def test_a_repair_goes_only_to_somebody_of_the_group_whose_days_and_limits_allow_it():
    tired = person("A", shift(0, "08:00", "13h"), group="registrar", max_shift="12h")
    others = [
        person("other group"),
        person("not on Mondays", group="registrar", days=range(1, 7)),
        person("short shifts", group="registrar", max_shift="12h"),
    ]
    assert repair([tired, *others], "england").status == "impossible"
    (change,) = repair([tired, *others, person("free", group="registrar")], "england").changes
    assert change.to == "free"


def test_one_persons_duty_moves_only_to_their_own_days():
    mended = repair(person("A", shifts(range(3), "08:00", "8h"), days=(0, 1, 2)), "england:max-run=2")
    assert {entry.start // DAY % 7 for entry in mended.rotas[0].entries} <= {0, 1, 2}
    assert len(mended.rotas[0].entries) == 3


def test_a_row_that_undoes_the_users_change_is_pointed_out():
    result = check(person("A", WEEKS_OF_45H, peak_week="default"), "england:peak-week=calendar")
    (remark,) = verdicts.remarks(result.people[0], result.rules)
    assert "it was not applied to them: a week is 7 calendar days" in remark
