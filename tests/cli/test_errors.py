import re
from pathlib import Path

import pytest
from typer.main import get_command

from rotaproof import InternalError, __version__
from rotaproof.cli.app import COMMANDS, build_app

CHECK = "check department.csv --rules england"
MANUAL = Path(__file__).resolve().parents[2] / "docs"


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("chek", "Did you mean 'check'?"),
        ("--verbose", "--verbose"),
        ("check department.csv", "--rules"),
        ("check missing.csv --rules england", "missing.csv"),
        ("check department.csv --rules englnd", "Did you mean 'england'?"),
        ("rules england:max-shift=long", "'long'"),
        (f"{CHECK} --from yesterday", "--from 'yesterday'"),
        (f"{CHECK} --to 2026-02-30", "--to '2026-02-30'"),
        (f"{CHECK} --person Nobody", "'Nobody'"),
        (f"{CHECK} --timezone Mars/Olympus", "'Mars/Olympus'"),
        (f"{CHECK} --layout spiral", "'spiral'"),
        (f"{CHECK} --timeout 0", "not 0"),
        ("read department.csv --timeout 0", "not 0"),
        ("rules --timeout 0", "not 0"),
        ("prove department.csv --rules england --overrun 99999999999d", "up to 20 years"),
        ("generate demand.csv --rules england --weeks 9 --from 9999-12-27", "1900 to 2189, not on 9999-12-27"),
        ("generate demand.csv --rules england --weeks 9 --from 2026-02-03 --to 2026-02-01", "2026-02-01, is before"),
        (f"{CHECK} --timeout nan", "not nan"),
        (f"{CHECK} --timeout soon", "'soon'"),
        (f"{CHECK} --out department.csv", "a folder is needed"),
        (f"{CHECK} --out department.csv/inside", "could not be written"),
        (f"{CHECK} --out-format xlsx", "needs --out"),
        (f"{CHECK} --out here --out-format pdf", "'pdf'"),
        (f"{CHECK} --html .", "this is a folder"),
        (f"{CHECK} --html nowhere/report.html", "no folder nowhere"),
    ],
)
def test_a_mistake_is_status_2_and_quotes_what_is_at_fault(rotaproof, words, says):
    done = rotaproof(words)
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith("error: ")
    assert says in done.err


@pytest.mark.parametrize(
    ("fault", "status"), [(InternalError("odd"), 4), (KeyError("odd"), 4), (KeyboardInterrupt(), 130)]
)
def test_a_fault_or_an_interruption_gives_no_verdict_and_no_traceback(rotaproof, monkeypatch, fault, status):
    def fail(*args, **options):
        raise fault

    monkeypatch.delenv("ROTAPROOF_DEBUG", raising=False)
    monkeypatch.setattr("rotaproof.cli.check.check_files", fail)
    done = rotaproof(CHECK)
    assert (done.status, done.out) == (status, "")
    assert "Traceback" not in done.err
    assert ("a fault in Rotaproof" in done.err) == (status == 4)


def test_version(rotaproof):
    done = rotaproof("--version")
    assert (done.status, done.out) == (0, f"rotaproof {__version__}\n")


def test_no_command_lists_them_all(rotaproof):
    done = rotaproof("")
    assert done.status == 2
    assert all(name in done.out for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_has_help_and_is_in_the_manual(rotaproof, name):
    assert rotaproof(f"{name} --help").status == 0
    documented = set(re.findall(r"--[a-z-]+", "".join(page.read_text("utf-8") for page in MANUAL.glob("*.md"))))
    for parameter in get_command(build_app([name])).commands[name].params:
        assert parameter.help, parameter.name
        assert parameter.param_type_name == "argument" or parameter.opts[0] in documented
