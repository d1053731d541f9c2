"""compare, worst and lint, on questions small enough to be answered at once."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

from rotaproof import check, read_file

pytestmark = pytest.mark.usefixtures("verdicts_only")

LOOSE, TIGHT = "new-deal:only=shift-length", "new-deal:only=shift-length,max-shift=13h"
RESTED = "new-deal:only=shift-length+time-off"


def test_a_difference_is_drawn_with_both_sides_figures_and_a_proof_has_its_scope(rotaproof):
    done = rotaproof(f"compare {LOOSE} {TIGHT}")
    assert done.status == 1
    assert done.out.startswith("The proposal is stricter than the current rules.\n")
    assert done.text.count("instead of 14h") == 1
    assert "Mon Tue Wed Thu Fri Sat Sun" in done.text
    assert "Allowed by the current rules: 13h30 on duty without a break (at most 14h)." in done.text
    assert "Forbidden by the proposal: 13h30 on duty without a break, 30m over the limit of 13h" in done.text
    assert "Proved: every rota that meets the proposal also meets the current rules." in done.text
    assert "Each proof here covers rotas of any length" in done.text


def test_the_wider_command_is_offered_until_it_has_been_used(rotaproof):
    words = "compare england:only=rest new-deal:only=time-off --repeats"
    assert f"rotaproof {words} --with leave" in rotaproof(words).out
    assert "--with leave" not in rotaproof(words, "--with", "leave,on-call", "--smallest").out


def test_a_long_comparison_fits_a_screen_and_still_has_a_line_for_each_rule(rotaproof):
    rules = [f"rule over-{hours}\n  every shift: length <= {hours}h\n" for hours in range(8, 14)]
    Path("many.rules").write_text("format 1\n" + "".join(rules))
    words = f"compare {LOOSE} many.rules --smallest"
    brief, full = rotaproof(words).out, rotaproof(words, "--all").out
    assert brief.count("\n") <= 48 < full.count("\n")
    assert " ".join(brief.split()).count("can be broken: ") == full.count("A rota that breaks") == 6
    assert " ".join(full.split()).count("(a contrived example)") == 6
    assert brief.count("A rota that breaks") == 1 and "To see an example rota for each rule, add --all." in brief


@pytest.mark.parametrize("words", [f"compare {LOOSE} {TIGHT}", f"worst duty --within 12h --rules {RESTED}"])
def test_each_rota_can_be_saved_as_a_picture_that_holds_it(rotaproof, words):
    rotaproof(words, "--out", "found", "--out-format", "svg")
    tables = sorted(Path("found").glob("*.csv"))
    assert tables and sorted(Path("found").glob("*.svg")) == [path.with_suffix(".svg") for path in tables]
    for path in tables:
        assert ElementTree.parse(path.with_suffix(".svg")).findtext("{*}metadata").split() == path.read_text().split()


def test_a_demand_that_hides_a_difference_exits_as_equivalent(rotaproof):
    Path("cover.csv").write_text("shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nDay,09:00,17:00,2,1,1,1,1,0,0\n")
    done = rotaproof(f"compare {LOOSE} {TIGHT} --demand cover.csv --json")
    assert (done.status, done.json["doctors"], done.json["a_implies_b"]["status"]) == (0, {"a": 2, "b": 2}, "bounded")
    assert "among rolling rotas for 2 doctors that give this cover" in done.json["message"]
    done = rotaproof(f"compare {LOOSE} {TIGHT} --demand cover.csv --weeks 1 --html report.html")
    assert (done.status, "nothing to compare" in done.text) == (3, True)


def test_a_saved_witness_is_the_one_in_the_json_and_does_what_is_claimed(rotaproof):
    document = rotaproof(f"compare {LOOSE} {TIGHT} --json --out found --smtlib queries --html report.html").json
    assert (document["relation"], document["b_implies_a"]["status"]) == ("looser", "proved")
    assert document["b_implies_a"]["scope"]["days"] is None
    (witness,) = document["a_implies_b"]["witnesses"]
    (rota,) = read_file(witness["file"]).rotas
    assert (witness["breaks"], len(witness["entries"])) == ("shift-length", len(rota.entries))
    assert (check(rota, LOOSE).verdict, check(rota, TIGHT).verdict) == ("compliant", "breach")
    queries = [path.read_text() for path in Path("queries").glob("*.smt2")]
    assert queries and all("(check-sat" in text for text in queries)
    assert "is stricter than" in Path("report.html").read_text("utf-8")


def test_several_witnesses_each_get_a_file(rotaproof):
    found = rotaproof(f"compare {LOOSE} {TIGHT} --witnesses 2 --json --out found").json["a_implies_b"]["witnesses"]
    assert len({witness["file"] for witness in found}) == len(list(Path("found").iterdir())) == 2


def test_a_witness_can_be_made_to_repeat(rotaproof):
    direction = rotaproof(f"compare {LOOSE} {TIGHT} --repeats --with leave --json").json["a_implies_b"]
    assert (direction["scope"]["repeats"], direction["scope"]["leave"], direction["scope"]["on_call"]) == (
        True,
        True,
        False,
    )
    assert direction["witnesses"][0]["repeats"]
    assert "file" not in direction["witnesses"][0]


@pytest.mark.parametrize("shifts", ["Day=09:00-17:00,20:00-08:30", "key.csv"])
def test_a_hospitals_own_shifts_can_hide_a_difference(rotaproof, shifts):
    Path("key.csv").write_text("code,start,end,kind\nD,09:00,17:00,\nN,20:00,08:30,\nAL,,,leave\n")
    done = rotaproof(f"compare {RESTED} {RESTED},max-shift=13h --shifts {shifts}")
    assert done.status == 0
    assert "one shift a day (09:00-17:00 or 20:00-08:30)" in done.text


def test_a_search_with_no_time_is_undecided(rotaproof):
    done = rotaproof("compare england new-deal --timeout 0.001 --json")
    assert (done.status, done.json["relation"]) == (3, "undecided")


def test_rank(rotaproof):
    done = rotaproof("compare new-deal:only=breaks --rank breaks --json")
    assert (done.status, done.json["readings"]) == (1, ["formal", "separate"])
    assert [pair["relation"] for pair in done.json["pairs"]] == ["looser"]


def test_tipping(rotaproof):
    done = rotaproof(f"compare {LOOSE} {TIGHT} --tipping max-shift --json --out found")
    assert (done.status, done.json["status"], done.json["value"], done.json["beyond"]) == (0, "found", 780, 781)
    assert Path(done.json["at_beyond"]["witnesses"][0]["file"]).is_file()


def test_worst(rotaproof):
    words = f"worst duty --within 24h --rules {RESTED}"
    done = rotaproof(words, "--json", "--out", "found")
    assert (done.status, done.json["status"], done.json["value"]) == (0, "optimal", 16 * 60)
    assert check(read_file(done.json["file"]).rotas, RESTED).verdict == "compliant"
    assert "): 16h of duty in 24h. Proved: no rota has more." in rotaproof(words).text


def test_the_worst_of_another_sets_figure(rotaproof):
    done = rotaproof(f"worst rest --of england --rules {RESTED}")
    assert "): 8h of rest between shifts. Proved: no rota has less." in done.text


def test_lint(rotaproof):
    assert rotaproof(f"lint {RESTED}").status == 0
    done = rotaproof("lint england:only=shift-length", LOOSE, "--json")
    assert (done.status, done.json["verdict"]) == (1, "findings")
    follows = [(each["rule"], each["because"]) for each in done.json["findings"] if each["kind"] == "follows"]
    assert follows == [("new-deal/shift-length", ["england/shift-length"])]


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("compare england", "needs two sets"),
        ("compare england wtr --rank average", "leave out 'wtr'"),
        ("compare england --rank averge", "Did you mean 'average'?"),
        ("compare england wtr --tipping max-shift --witnesses 2", "cannot be used together"),
        ("compare england wtr --weeks 10", "--weeks goes with --demand"),
        ("compare england --rank average --demand calls.csv", "--demand and --rank cannot be used together"),
        ("lint england --out found --out-format svg", "unknown --out-format 'svg'"),
        ("compare england wtr --witnesses 0", "--witnesses"),
        ("compare england wtr --with holiday", "'holiday'"),
        ("compare england wtr --shifts 09:00", "'09:00'"),
        ("compare england wtr --shifts 9-5", "24-hour clock"),
        ("compare england wtr --shifts calls.csv", "add --with on-call"),
        ("compare england wtr --smtlib department.csv", "a folder is needed"),
        ("compare england wtr --timeout -1", "not -1"),
        ("worst days --within 168h --rules england", "--within"),
        ("worst duty --within 168 --rules england", "'168' is not a duration"),
        ("worst dutty --rules england", "Did you mean 'duty'?"),
    ],
)
def test_mistakes(rotaproof, words, says):
    Path("calls.csv").write_text("code,start,end,kind\nOC,17:00,09:00,on-call\n")
    done = rotaproof(words)
    assert (done.status, done.out) == (2, "")
    assert says in done.err


def test_a_proof_is_explained_only_on_request(rotaproof):
    question, sum_of = f"worst duty --within 44h --rules {RESTED}", "So 44 hours can hold at most 28h: 2 of 14h"
    assert sum_of not in rotaproof(question).text
    assert sum_of in rotaproof(question, "--explain").text
    document = rotaproof(question, "--json").json
    assert "spacing" in document["lemmas"] and sum_of in " ".join(document["explanation"])
    assert document["scope"]["kinds"] == ["dated", "repeating"]


def test_what_holds_only_within_bounds_does_not_exit_as_equivalent(rotaproof):
    Path("a.rules").write_text(
        "rule none every shift: not starts on Saturday and not starts on Sunday and end time <= 24:00"
    )
    Path("b.rules").write_text('include "a.rules"\nrule free whole rota: weekends worked <= 0')
    done = rotaproof("compare a.rules b.rules --json")
    assert (done.status, done.json["a_implies_b"]["status"], done.json["b_implies_a"]["status"]) == (
        3,
        "bounded",
        "proved",
    )
    assert done.json["a_implies_b"]["scope"]["days"] == 35
    assert "35 days" in done.json["message"]
