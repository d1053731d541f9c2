"""compare --briefing, and a rota in place of a table of cover."""

import pytest

COMPARE = "compare england:only=nights england:only=nights,max-nights=3"
CODED = "ward.csv"
KEY = "--key spreadsheets/key.csv"


@pytest.fixture(autouse=True)
def coded_rota(folder):
    (folder / CODED).write_text("Week,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,D,D,X,X,N,N,N\n2,X,X,D,D,D,X,X", "utf-8")


def test_a_briefing_replaces_only_an_earlier_report(rotaproof, folder):
    for said in ("Saved the report as", "Replaced the earlier report"):
        done = rotaproof(f"{COMPARE} --smallest --on department.csv --briefing page.html --json")
        assert (done.status, done.json["relation"]) == (1, "looser")
        assert f"{said} page.html" in done.err
    assert "add --demand" in done.err
    page = (folder / "page.html").read_text("utf-8")
    assert "of 8 rotas would fail" in page
    assert "Doctor A" not in page


@pytest.mark.parametrize(
    ("words", "says"),
    [
        (f"{COMPARE} --briefing department.csv", "--briefing will not replace this file"),
        (f"{COMPARE} --briefing .", "--briefing needs the name of a file"),
        (f"{COMPARE} --briefing a.html --html ./a.html", "each need a file of their own"),
        (f"{COMPARE} --briefing a.html --tipping max-nights", "--briefing and --tipping cannot be used together"),
        ("compare new-deal --rank breaks --briefing a.html", "--briefing and --rank cannot be used together"),
        (f"{COMPARE} --demand demand.csv {KEY}", "--key goes with --on, or with a rota as --demand"),
        (f"generate demand.csv --rules wtr --weeks 8 {KEY}", "--key goes with a rota"),
        (f"{COMPARE} --demand {CODED}", "unknown shift codes"),
    ],
)
def test_a_mistake_is_refused_before_any_search(rotaproof, folder, words, says):
    done = rotaproof(words)
    assert (done.status, says in " ".join(done.err.split())) == (2, True)
    assert not (folder / "a.html").exists()


@pytest.mark.parametrize("command", [f"{COMPARE} --demand", "generate --rules wtr --first"])
def test_the_cover_of_a_rota_is_shown_in_every_form(rotaproof, folder, command):
    words = f"{command} {CODED} {KEY} --weeks 2 --html report.html"
    assert "This is the usual cover in ward.csv" in rotaproof(words).text
    assert "The cover, worked out from your rota" in (folder / "report.html").read_text("utf-8")
    cover = rotaproof(f"{words} --json").json["cover"]
    assert cover["inferred"]
    assert (cover["shifts"][-1]["shift"], cover["shifts"][-1]["days"][5]) == ("N", {"least": 1, "most": 1})


def test_generate_explains_that_its_dates_are_not_those_of_the_rota(rotaproof, folder):
    (folder / "ward.csv").write_text("Name,4 May,5 May\nAsh,09:00-17:00,Off\nBirch,Off,09:00-17:00", "utf-8")
    assert "the dates of the new rota" in " ".join(rotaproof("generate ward.csv --rules wtr --fewest").err.split())
