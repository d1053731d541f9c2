"""The examples that are one click away, and what a new form starts with. Both are data, in the folder samples."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from flask import abort

from rotaproof.web.forms.fields import Form

_FOLDER = Path(__file__).with_name("samples")


@dataclass(frozen=True)
class Example:
    """A form that is already filled in, with a sample rota if its task needs one."""

    title: str
    about: str
    fields: dict[str, str | list[str]]
    file: str = ""

    def form(self) -> Form:
        """Return a new form with this example's fields filled in."""
        return Form(suggested().fields | self.fields)

    def data(self) -> bytes:
        """Return the contents of the sample rota."""
        return (_FOLDER / self.file).read_bytes()


@dataclass(frozen=True)
class Suggestions:
    """What the page knows about particular sets of rules, and what a new form starts with."""

    usual: list[str]  # the sets of rules that are not folded away
    personal_limits: list[str]  # the limits that one doctor can have of their own
    schemes: dict[str, str]  # the pay scheme that goes with a set
    fields: dict[str, str | list[str]]

    def form(self) -> Form:
        """Return a new form with the suggested fields filled in."""
        return Form(self.fields)


@cache
def suggested() -> Suggestions:
    """Return the contents of suggestions.toml."""
    return Suggestions(**tomllib.loads((_FOLDER / "suggestions.toml").read_text("utf-8")))


@cache
def examples(task: str) -> dict[str, Example]:
    """Return the examples for a task, by name."""
    listed = tomllib.loads((_FOLDER / "examples.toml").read_text("utf-8")).get(task, {})
    return {name: Example(**example) for name, example in listed.items()}


def example(task: str, name: str) -> Example:
    """Return one example, or answer the request with 404 if there is no such example."""
    return examples(task).get(name) or abort(404)
