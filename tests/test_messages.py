import ast
import copy
import pickle
import re
from pathlib import Path

import pytest

import rotaproof
from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting, for_page, settings_in

SOURCE = Path(rotaproof.__file__).parent
FLAG = re.compile(r"(?<![\w-])--[a-z]{2}")


def texts_that_the_page_could_show(path):
    """Every string in a module, apart from docstrings and those that only a terminal shows."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    hidden = [node.value for node in nodes if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)]
    hidden += [node for node in nodes if isinstance(node, ast.keyword) and node.arg == "terminal"]
    hidden += [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "Hint"]
    skipped = {inner for node in hidden for inner in ast.walk(node)}
    return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str) and n not in skipped]


def test_no_message_outside_the_command_line_spells_out_a_flag():
    modules = [path for path in SOURCE.rglob("*.py") if path.relative_to(SOURCE).parts[0] != "cli"]
    modules.remove(SOURCE / "report/text/renderer.py")
    texts = [(path.name, text) for path in modules for text in texts_that_the_page_could_show(path)]
    assert len(texts) > 1000
    assert [(name, text) for name, text in texts if FLAG.search(text)] == []


@pytest.mark.parametrize(
    ("message", "in_a_terminal", "on_the_page"),
    [
        (Message("set ", Setting.FROM, " and ", Setting.TO), "set --from and --to", "set “First day” and “Last day”"),
        (Message(Setting.PERSON_COLUMN.set_to("F")), "--person-column F", "“Heading over the names” set to F"),
        (Message(Setting.LAYOUT.set_to("template", "Rolling")), "--layout template", "“Layout” set to “Rolling”"),
        ("a" + Message(ByMedium(terminal="b", page="c")) + "d", "abd", "acd"),
        (Message.joined(", ", ["a", "", Setting.KEY]), "a, --key", "a, “Shift codes”"),
        (Message("nobody is called --to"), "nobody is called --to", "nobody is called --to"),
    ],
)
def test_a_setting_is_a_flag_in_a_terminal_and_a_field_on_the_page(message, in_a_terminal, on_the_page):
    for kept in (message, copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (kept, for_page(kept)) == (in_a_terminal, on_the_page)


def test_an_error_keeps_its_settings_and_is_still_plain_text():
    error = InputError(Message("give ", Setting.TO), file="a.csv", detail=Message("Or ", Setting.FROM))
    assert (str(error), type(str(error))) == ("a.csv: give --to\nOr --from", str)
    assert settings_in(error.message) == [Setting.TO, Setting.FROM]


def test_a_setting_cannot_be_lost_in_an_f_string():
    with pytest.raises(TypeError, match="Message"):
        f"{Setting.TO}"
