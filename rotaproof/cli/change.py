"""The part of `rotaproof check` that answers `--change`."""

import re
from collections.abc import Sequence
from datetime import date

from rotaproof.cli import console
from rotaproof.cli.many_files import read_as_one
from rotaproof.cli.options import RotaInput, parse_date
from rotaproof.cli.output import Output, text_renderer, undecided_if_late
from rotaproof.cli.save_copy import CopyOptions
from rotaproof.cli.saving import SaveOptions
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.phrases import quoted
from rotaproof.queries.change import check_change
from rotaproof.report.content.rotas.change import change_blocks
from rotaproof.report.json.changing import change_json

_CHANGE = re.compile(r"(?:(?P<person>.*?):)?\s*(?P<date>\d{4}-\d\d?-\d\d?)[\s:]+(?P<text>\S.*)", re.DOTALL)
_EXAMPLE = 'Write it like "Doctor A: 2026-02-07 09:00-17:00". In place of the times, a code or Off will do.'


def check_changes(
    inputs: Sequence[RotaInput],
    rules: RuleSet,
    given: Sequence[str],
    saving: SaveOptions,
    copy: CopyOptions,
    output: Output,
    every_reading: bool,
    everything: bool,
    timeout: float | None,
) -> ExitStatus:
    """Report on some changes, and return the status that `check` would give if the file held the changes."""
    changes = list(map(_parsed, given))
    with undecided_if_late(output.json, verdict="undecided", people=[]):
        source = read_as_one(inputs, timeout)
        if len(source.rotas) == 1:
            changes = [(person or source.rotas[0].person, when, text) for person, when, text in changes]
        elif not all(person for person, _, _ in changes):
            raise InputError("the file has several people, so each --change needs a name", detail=_EXAMPLE)
        with console.showing_progress(timeout) as progress:
            result = check_change(source, rules, changes, every_reading=every_reading, progress=progress)
    if path := saving.save("changed", result.rotas):
        console.to_stderr(f"Saved the changed rota as {path}")
    with copy.saving(inputs[0], source, result.rotas) as saved:
        output.deliver(
            result,
            change_blocks(result),
            lambda: change_json(result) | saved,
            renderer=text_renderer(everything=everything),
        )
    return status_of(result.check.verdict)


def _parsed(change: str) -> tuple[str, date, str]:
    if not (match := _CHANGE.fullmatch(change.strip())):
        raise InputError(f"--change {quoted(change)} is not a name, a date and a duty", detail=_EXAMPLE)
    return (match["person"] or "").strip(), parse_date("--change", match["date"]), match["text"]
