"""A witness as a picture that stands alone, for a slide or a README."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from rotaproof.evaluation import Figure
from rotaproof.phrases import capitalised, counted
from rotaproof.report import wording
from rotaproof.report.html.drawing import Mark, Tone
from rotaproof.report.html.pictures import allowed_caption, as_calendar, breach_mark, figure_marks
from rotaproof.report.html.templating import fill
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint, Witness
from rotaproof.results.extremes import Worst
from rotaproof.rota import Rota
from rotaproof.rota.times import WEEK
from rotaproof.writers import to_csv

_LETTERS = 96  # across the picture, at the size of a caption
_MOST_WEEKS = 12


class _Caption(NamedTuple):
    tone: Tone
    heading: str
    text: str


def witness_pictures(result: Comparison | Ranking | TippingPoint | Worst) -> list[tuple[str, str]]:
    """The stem of a file's name, and the text of an SVG picture, for each rota that the result shows."""
    if not isinstance(result, Worst):
        return [(each.stem, witness_svg(*each[1:])) for each in wording.named_witnesses(result)]
    true_stem, workable_stem = wording.extreme_stems(result)
    pictures = []
    if result.rota:
        figure = None if result.status == "unbounded" else result.figure
        pictures.append((true_stem, _extreme_svg(result, result.rota, figure, wording.worst(result))))
    if (found := result.workable) and found.rota and found.rota != result.rota:
        pictures.append(
            (workable_stem, _extreme_svg(result, found.rota, found.figure, wording.workable_extreme(result)))
        )
    return pictures


def witness_svg(witness: Witness, allows: str, forbids: str) -> str:
    """The rota with its breach marked, and in the metadata as CSV. `allows` and `forbids` name the two sides."""
    captions = (
        _Caption("pass", f"Allowed by {allows}", allowed_caption(witness)),
        _Caption("breach", f"Forbidden by {forbids}", witness.breach.sentence),
    )
    notes = ("Red is the breach.", wording.also_broken(witness), wording.grade(witness))
    title = wording.witness(witness, allows, forbids)
    return _poster(witness.rota, [breach_mark(witness.breach, "breach")], captions, notes, title)


def _extreme_svg(result: Worst, rota: Rota, figure: Figure | None, sentence: str) -> str:
    caption = _Caption(
        "pass", f"Allowed by {result.rules.in_a_sentence}", figure.text if figure else "it meets every rule"
    )
    return _poster(rota, figure_marks(figure), [caption], ["Green is the figure." * bool(figure), sentence], sentence)


def _poster(rota: Rota, marks: Sequence[Mark], captions: Sequence[_Caption], notes: Sequence[str], title: str) -> str:
    weeks = (rota.end - 1) // WEEK + 1 - rota.start // WEEK
    skipped = max(
        0, min(min((mark.start for mark in marks), default=0) // WEEK - rota.start // WEEK, weeks - _MOST_WEEKS)
    )
    length = f"The rota {'repeats every' if rota.repeats else 'lasts'} {counted(weeks, 'week')}"
    length += f"; weeks {skipped + 1} to {skipped + _MOST_WEEKS} are shown." if weeks > _MOST_WEEKS else "."
    start = (rota.start // WEEK + skipped) * WEEK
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
