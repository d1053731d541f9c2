"""Draws a rota that a search found as a picture that stands alone, for a slide or a README."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from rotaproof.evaluation import Figure
from rotaproof.phrases import capitalised, counted
from rotaproof.report.blocks import Mark, MarkKind
from rotaproof.report.content.pictures import breach_mark, extreme_marks
from rotaproof.report.html.pictures import as_calendar
from rotaproof.report.html.templating import fill
from rotaproof.report.wording import extremes, witnesses
from rotaproof.report.wording.titles import name_with_changes
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint, Witness
from rotaproof.results.extremes import Worst
from rotaproof.rota import Rota
from rotaproof.rota.times import WEEK
from rotaproof.writers import to_csv

_LETTERS = 96  # across the picture, at the size of a caption
_MOST_WEEKS = 12


class _Caption(NamedTuple):
    tone: MarkKind
    heading: str
    text: str


def witness_pictures(result: Comparison | Ranking | TippingPoint | Worst) -> list[tuple[str, str]]:
    """Return the stem of a file's name, and the text of an SVG picture, for each rota that the result shows."""
    if not isinstance(result, Worst):
        named = witnesses.named_witnesses(result)
        return [(each.stem, witness_svg(each.witness, each.allows, each.forbids)) for each in named]
    worst_stem, workable_stem = witnesses.extreme_stems(result)
    pictures = []
    if result.rota:
        figure = None if result.status == "unbounded" else result.figure
        pictures.append((worst_stem, _extreme_svg(result, result.rota, figure, extremes.answer(result).text)))
    workable = result.workable
    if workable and workable.rota and workable.rota != result.rota:
        sentence = extremes.workable_extreme(result)
        pictures.append((workable_stem, _extreme_svg(result, workable.rota, workable.figure, sentence)))
    return pictures


def witness_svg(witness: Witness, allows: str, forbids: str) -> str:
    """Draw a witness with its breach marked, and its rota as CSV in the metadata. The two sides go by these names."""
    captions = (
        _Caption("pass", f"Allowed by {allows}", witnesses.why_allowed(witness)),
        _Caption("breach", f"Forbidden by {forbids}", witness.breach.sentence),
    )
    notes = ("Red is the breach.", witnesses.also_broken(witness), witnesses.grade(witness))
    title = " ".join(f"{caption.heading}: {caption.text}." for caption in captions)
    return _poster(witness.rota, [breach_mark(witness.breach)], captions, notes, title)


def _extreme_svg(result: Worst, rota: Rota, figure: Figure | None, sentence: str) -> str:
    heading = f"Allowed by {name_with_changes(result.rules)}"
    if figure is None:
        return _poster(rota, [], [_Caption("pass", heading, "it meets every rule")], [sentence], sentence)
    notes = ["Green is the figure.", sentence]
    return _poster(rota, extreme_marks(figure), [_Caption("pass", heading, figure.text)], notes, sentence)


def _poster(rota: Rota, marks: Sequence[Mark], captions: Sequence[_Caption], notes: Sequence[str], title: str) -> str:
    first_week = rota.start // WEEK
    weeks = (rota.end - 1) // WEEK + 1 - first_week
    weeks_before_the_marks = min((mark.start for mark in marks), default=0) // WEEK - first_week
    skipped = max(0, min(weeks_before_the_marks, weeks - _MOST_WEEKS))
    length = f"The rota {'repeats every' if rota.repeats else 'lasts'} {counted(weeks, 'week')}"
    length += f"; weeks {skipped + 1} to {skipped + _MOST_WEEKS} are shown." if weeks > _MOST_WEEKS else "."
    start = (first_week + skipped) * WEEK
    across = _LETTERS // len(captions)
    panels = [
        (tone, textwrap.wrap(heading, across), textwrap.wrap(capitalised(text), across - 4))
        for tone, heading, text in captions
    ]
    picture = fill(
        "poster.svg",
        panels=panels,
        drawing=as_calendar(rota, marks, start, min(rota.end, start + _MOST_WEEKS * WEEK)),
        notes=textwrap.wrap(" ".join(filter(None, (length, *notes))), _LETTERS * 4 // 3),
        title=title,
        rota_as_csv=to_csv([rota]),
    )
    return f"{picture}\n"
