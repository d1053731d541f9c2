import pytest

from rotaproof.errors import InputError
from rotaproof.language import built_in_names, load_rules

OURS = "let most = 12h\nrule short\n  every shift: length <= most\n"
NEW_DEAL = "average shift-length time-off consecutive-days breaks"
ENGLAND = (
    "average peak-week shift-length rest long-shifts long-evenings nights rest-after-nights consecutive-shifts weekends"
)
ON_CALL = "on-call-length on-call-consecutive on-call-frequency day-after-on-call"


def names(spec):
    return [rule.name for rule in load_rules(spec).rules]


def limits(spec):
    return {limit.name: limit.text for limit in load_rules(spec).limits}


# Scripts rely on these names and defaults.
PROMISED = {
    "new-deal": (
        NEW_DEAL,
        "max-average=56h max-shift=14h min-time-off=8h max-stretch=312h max-cycle=672h max-days=13",
        "average=formal,riddell consecutive-days=formal,customary,customary-24,days-touched breaks=formal,separate",
    ),
    "new-deal-partial": (
        f"{NEW_DEAL} average-work",
        "max-average=64h max-shift=16h min-time-off=8h max-cycle=672h",
        "",
    ),
    "new-deal-on-call": (
        f"{NEW_DEAL} average-work",
        "max-average=72h max-shift=32h min-time-off=12h max-cycle=504h",
        "",
    ),
    "england": (
        f"{ENGLAND} weekends-aim pro-rata {ON_CALL}",
        "max-average=48h max-week=72h max-shift=13h min-rest=11h max-long=4 max-run=7",
        "long-shift=over-10h,from-10h peak-week=rolling,calendar "
        "consecutive-shifts=start-days,days-touched,quiet-weekend,quiet-weekend-no-rest "
        "weekends=average,no-two-running",
    ),
    "england-2016": (f"{ENGLAND} pro-rata {ON_CALL}", "max-long=5 max-run=8", "peak-week=calendar,rolling"),
    "wtr": (
        "average daily-rest weekly-rest night-work",
        "reference-period=26w added-rest=11h",
        "average=rolling,fixed daily-rest=from-start,between-shifts weekly-rest=fortnight,week,nothing-added,rolling",
    ),
    "scotland": (
        "new-deal/average shift-length time-off consecutive-days breaks wtr/average daily-rest weekly-rest night-work "
        "nights days-in-a-row long-shifts rest-after-nights",
        "new-deal/max-average=56h wtr/max-average=48h",
        "wtr/average=rolling,fixed",
    ),
    "acgme": (
        "average shift-length scheduled-work rest rest-after-call day-off call-frequency",
        "",
        "average=block,rolling day-off=any-24h,calendar",
    ),
    "acgme-2003": ("average shift-length scheduled-work rest day-off call-frequency", "max-shift=30h min-rest=10h", ""),
    "acgme-2011-intern": (
        "average shift-length rest rest-after-call day-off call-frequency rest-aim nights",
        "max-shift=16h max-nights=6",
        "",
    ),
    "acgme-emergency": ("shift-length rest peak-week patient-hours day-off", "max-shift=12h max-week=72h", ""),
    "new-york": ("average shift-length rest day-off", "max-average=80h max-shift=24h min-rest=8h", ""),
    "new-zealand": ("peak-week peak-fortnight shift-length rest consecutive-shifts weekends", "max-run=12", ""),
    "scotland-on-call": (
        "new-deal-on-call/average shift-length time-off consecutive-days breaks average-work wtr/average daily-rest "
        "weekly-rest night-work days-in-a-row",
        "max-shift=32h",
        "",
    ),
}
PROMISED |= {
    "england-pay": (PROMISED["england"][0], "salary=£0 fraction=100% leave-allowance=35 normal-day=8h", ""),
    "new-deal-bands": (NEW_DEAL, "salary=£0 fraction=100% leave-weeks=6.5", PROMISED["new-deal"][2]),
    "new-deal-on-call-bands": (
        f"{NEW_DEAL} average-work on-call-rest",
        PROMISED["new-deal-on-call"][1],
        "busy-on-calls=no,yes least-often-part-time=in-proportion,as-full-time",
    ),
}


@pytest.mark.parametrize("name", built_in_names())
def test_names_and_defaults(name):
    rules, (rule_names, values, readings) = load_rules(name), PROMISED[name]
    assert names(name) == rule_names.split()
    assert dict(each.split("=") for each in values.split()).items() <= limits(name).items()
    for owner, listed in (each.split("=") for each in readings.split()):
        assert rules.choices[owner].reading == listed.split(",")[0]
        assert {each.name for each in rules.choices[owner].readings} == set(listed.split(","))
    assert all(rule.sources and all(source.grade for source in rule.sources) for rule in rules.rules)


def test_items_in_any_case_and_spacing():
    rules = load_rules(
        " New-Deal: Max-Shift = 8H30M , consecutive-days=CUSTOMARY, only = Shift-Length + consecutive-days,"
    )
    assert [(rule.title, rule.reading) for rule in rules.rules] == [
        ("No duty period longer than 8h30", "default"),
        ("No more than 13 days on duty in a row", "customary"),
    ]


def test_adjusting_a_set_leaves_it_as_it_was():
    rules = load_rules("england:only=rest")
    assert rules.adjusted("min-rest=12h") == load_rules("england:only=rest,min-rest=12h")
    assert rules.adjusted("").limits == rules.limits == load_rules("england:only=rest").limits


@pytest.mark.parametrize("name", built_in_names())
def test_every_limit_can_be_set_to_the_text_that_it_shows(name):
    items = ",".join(f"{limit}={text}" for limit, text in limits(name).items())
    assert load_rules(f"{name}:{items}").rules == load_rules(name).rules


def test_joined_sets_qualify_only_the_names_that_they_share():
    assert names(["england:only=average+rest", "wtr:only=average"]) == ["england/average", "rest", "wtr/average"]
    assert names(["england:only=average", "wtr:only=daily-rest"]) == ["average", "daily-rest"]
    assert names(["england:only=rest", "england:only=rest,min-rest=12h"]) == ["england/rest", "england(2)/rest"]
    assert names(["wtr", "wtr"]) == names("wtr")
    assert {"scotland/wtr/average", "wtr/average"} <= set(names(["scotland", "wtr"]))


def test_a_limit_of_one_joined_set_does_not_reach_the_other():
    joined = limits(["england:max-average=56h", "wtr"])
    assert (joined["england/max-average"], joined["wtr/max-average"]) == ("56h", "48h")
    assert limits("scotland:wtr/max-average=50h")["new-deal/max-average"] == "56h"
    assert limits("wtr:wtr/max-average=50h")["max-average"] == "50h"


@pytest.mark.parametrize("name", ["ours.rules", "Our Rules.RULES", "ours.txt", "a,b=c.rules"])
def test_a_path_with_items(tmp_path, name):
    (tmp_path / name).write_text(OURS)
    assert limits(tmp_path / name) == {"most": "12h"}
    assert limits(f"{tmp_path / name}:most=9h") == {"most": "9h"}


@pytest.mark.parametrize("path", [r"Q:\Rotas\ours.rules", "Q:/Rotas/ours.rules", r"Q:\Rotas\ours.txt", "Q:ours.rules"])
def test_the_colon_of_a_drive_is_part_of_the_path(path):
    with pytest.raises(InputError, match="cannot be read") as caught:
        load_rules(f"{path}:most=9h")
    assert caught.value.file.replace("\\", "/") == path.replace("\\", "/")


def test_a_time_as_a_value_keeps_its_colon(tmp_path):
    (tmp_path / "early.rules").write_text("let first = 07:00\nrule early\n  every shift: start time >= first")
    assert limits(f"{tmp_path / 'early.rules'}:first=08:30") == {"first": "08:30"}


@pytest.mark.parametrize(
    ("spec", "says"),
    [
        ("englnad", ["unknown set of rules 'englnad'", "Did you mean 'england'?", "new-deal-on-call"]),
        ("", ["unknown set of rules ''", "acgme"]),
        ([], ["no rules were named"]),
        ("england+wtr", ["name each on its own"]),
        ("england,max-long=5", ["A colon goes between"]),
        ("england.rules", ["cannot be read", "For the built-in set, write england."]),
        (".", ["this is not a file"]),
        ("new-deal:consecutive-days=costumary", ["no reading 'costumary'", "mean 'customary'?", "days-touched"]),
        ("new-deal:max-shfit=13h", ["'max-shfit'", "Did you mean 'max-shift'?", "min-time-off"]),
        ("new-deal:only=timeoff", ["unknown rule 'timeoff'", "Did you mean 'time-off'?"]),
        ("new-deal:onyl=breaks", ["Did you mean 'only'?"]),
        ("new-deal:only=", ["unknown rule ''"]),
        ("new-deal:only=breaks,average", ["'average' needs a value", "join several with +"]),
        ("new-deal:max-shift=13", ["'max-shift' is a duration, not '13'"]),
        ("new-deal:max-days=13h", ["'max-days' is a number, not '13h'"]),
        ("new-deal:max-shift=-1h", ["'-1h' is not a value"]),
        ("new-deal:max-shift=99999999999h", ["up to 20 years"]),
        ("new-deal:max-days=" + "9" * 5000, ["a number up to 1,000,000"]),
        ("new-deal:max-shift=13h,max-shift=12h", ["given twice, as '13h' and as '12h'"]),
        ("new-deal:max-shift=13h;max-days=12", ["Put commas between the items"]),
        ("scotland:only=average", ["Say which: new-deal/average, wtr/average."]),
        ("wtr:reference-period=100h", ["100h is not a whole number of days", "'wtr:reference-period=100h'"]),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_mistakes(spec, says):
    with pytest.raises(InputError) as caught:
        load_rules(spec)
    assert [text for text in says if text not in str(caught.value)] == []
