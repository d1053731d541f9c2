import ast
import re
from pathlib import Path

import pytest
from rotaproof.report.html.settings import without_flags

import rotaproof

SOURCE = Path(rotaproof.__file__).parent


def messages(folder):
    for path in (SOURCE / folder).rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                yield node.value


@pytest.mark.parametrize("folder", ["readers", "language", "checking", "rewriting"])
def test_every_flag_in_a_message_has_words(folder):
    texts = list(messages(folder))
    assert texts
    assert [text for text in map(without_flags, texts) if re.search(r"(?<![\w-])--[a-z]{2}", text)] == []


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (
            "averages depend on it (set it with --from and --to).",
            "averages depend on it (set it with “First day” and “Last day”).",
        ),
        ("use --person-column F.", "use “Heading over the names” set to F."),
        ("use --layout roles-across.", "use “Layout” set to “Names under roles”."),
        ("Give one, such as --timezone Europe/London.", "Give one, such as Europe/London."),
        ("there is nobody called '--to' or a--from", "there is nobody called '--to' or a--from"),
    ],
)
def test_a_flag_becomes_the_label_of_its_field(message, shown):
    assert without_flags(message) == shown
