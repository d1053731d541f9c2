import ast
import subprocess
import sys
from pathlib import Path

import pytest

import rotaproof


def test_the_names_for_type_checkers_are_the_names_at_run_time():
    imports = [
        node for node in ast.walk(ast.parse(Path(rotaproof.__file__).read_text())) if isinstance(node, ast.ImportFrom)
    ]
    exported = {alias.name: node.module for node in imports for alias in node.names if alias.asname == alias.name}
    assert set(exported) == set(rotaproof.__all__)
    for name, module in exported.items():
        assert getattr(rotaproof, name) is getattr(sys.modules[module], name)


def test_a_name_that_is_not_there_is_an_attribute_error():
    with pytest.raises(AttributeError, match="chek"):
        rotaproof.chek  # noqa: B018


def test_importing_the_package_loads_next_to_nothing():
    script = "import sys, rotaproof; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    ours = {name for name in loaded if name.startswith("rotaproof.")}
    assert ours == {"rotaproof.errors", "rotaproof.messages", "rotaproof.version"}
    assert not {"z3", "lark", "typer"} & set(loaded)
