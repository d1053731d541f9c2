"""The README and docs/ say nothing that the product does not do.

Each page's `console` blocks are run in order, and so are its `python` and `pycon` blocks, in a copy of the project's
examples. What a command prints must match what the page shows; `...` stands for anything, and spacing is ignored.
Commands that cannot be run here, such as installs, belong in `sh` blocks.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import textwrap
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), *sorted((ROOT / "examples").rglob("*.md"))]
SLOW_PAGES = ("findings.md", "paper.md", "planning.md")
PROGRESS = re.compile(r"^\[\d+ s\] .*\n", re.MULTILINE)


def blocks(page, *languages):
    fenced = re.findall(r"^( *)```(\w*)\n(.*?)^\1```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return [textwrap.dedent(text) for _, language, text in fenced if language in languages]


def commands(block):
    """Each command, with the output shown for it."""
    before, *parts = re.split(r"^\$ ((?:.*\\\n)*.*)\n", block, flags=re.MULTILINE)
    assert not before.strip(), f"a console block must start with '$ ': {before}"
    return list(zip(parts[::2], parts[1::2], strict=True))


def shows(shown, printed):
    pieces = [re.escape(" ".join(piece.split())) for piece in shown.split("...")]
    return re.fullmatch(".*?".join(pieces), " ".join(printed.split())) is not None


def statuses_for(shown):
    """A page may show an error or an open question, but only on purpose."""
    return (2,) if "error:" in shown else (0, 1, 3) if "undecided" in shown.lower() else (0, 1)


def pages_with(*languages):
    return [
        pytest.param(
            page, id=page.relative_to(ROOT).as_posix(), marks=[pytest.mark.thorough] if page.name in SLOW_PAGES else []
        )
        for page in PAGES
        if blocks(page, *languages)
    ]


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Stands in for the project's root, so that nothing is left behind there."""
    for folder in ("examples", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")


@pytest.mark.skipif(not shutil.which("sh"), reason="the docs' commands are written for a POSIX shell")
@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_print_what_the_page_shows(page, project):
    status, faults = 0, []
    for command, shown in (pair for block in blocks(page, "console") for pair in commands(block)):
        script = f"(exit {status}); {command}"  # so that a page can show `echo $?`
        done = subprocess.run(["sh", "-c", script], capture_output=True, encoding="utf-8", timeout=180)
        status, printed = done.returncode, PROGRESS.sub("", done.stderr) + done.stdout
        as_shown = not shown.strip() or shows(shown, printed) or shows(shown, done.stdout)
        if status not in statuses_for(shown) or not as_shown:
            faults.append(f"$ {command}\n--- shown:\n{shown}--- printed, with status {status}:\n{printed}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", pages_with("python", "pycon"))
def test_python_does_what_the_page_shows(page, project):
    names = {"__name__": "__main__"}
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for block in blocks(page, "python", "pycon"):
        if block.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            report = []
            assert not runner.run(session, out=report.append, clear_globs=False).failed, "".join(report)
            names = session.globs
        else:
            exec(compile(block, str(page), "exec"), names)


def modules_with_examples():
    sources = sorted(path for path in (ROOT / "rotaproof").rglob("*.py") if ">>> " in path.read_text("utf-8"))
    return [".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in sources]


@pytest.mark.parametrize("module", modules_with_examples())
def test_the_examples_in_docstrings_do_what_they_show(module):
    failed, attempted = doctest.testmod(import_module(module), optionflags=doctest.NORMALIZE_WHITESPACE)
    assert attempted and not failed


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links
    assert [f"{page.name}: {link}" for page, link in links if not (page.parent / link).exists()] == []


def test_the_page_of_rule_sets_is_made_from_the_rule_files():
    made = subprocess.run([sys.executable, ROOT / "docs/make_rule_sets.py", "--print"], capture_output=True, check=True)
    written = (ROOT / "docs/rule-sets.md").read_text("utf-8")
    assert made.stdout.decode().splitlines() == written.splitlines(), "run: python docs/make_rule_sets.py"


@pytest.mark.parametrize(
    ("shown", "matches"),
    [("a b\nc", True), ("a\n...", True), ("...\nc", True), ("a\n...\nc", True), ("a b", False), ("...\nb", False)],
)
def test_only_dots_leave_anything_out(shown, matches):
    assert shows(shown, "a  b c\n") is matches
