"""The examples that are one click away, and what a new form starts with. Both are data, in the folder samples."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from flask import abort
from werkzeug.datastructures import MultiDict

from rotaproof.web.jobs import Form

_FOLDER = Path(__file__).with_name("samples")


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    fields: dict[str, str | list[str]]
    file: str = ""

    def form(self) -> Form:
        return MultiDict(suggested().fields | self.fields)

    def data(self) -> bytes:
        return (_FOLDER / self.file).read_bytes()


@dataclass(frozen=True)
class Suggestions:
    usual: list[str]  # the sets of rules that are not folded away
    schemes: dict[str, str]  # the pay scheme that goes with a set
    fields: dict[str, str | list[str]]

    def form(self) -> Form:
        return MultiDict(self.fields)


@cache
def suggested() -> Suggestions:
    return Suggestions(**tomllib.loads((_FOLDER / "suggestions.toml").read_text("utf-8")))


@cache
def examples(task: str) -> dict[str, Example]:
    listed = tomllib.loads((_FOLDER / "examples.toml").read_text("utf-8")).get(task, {})
    return {name: Example(**example) for name, example in listed.items()}


def example(task: str, name: str) -> Example:
    return examples(task).get(name) or abort(404)
