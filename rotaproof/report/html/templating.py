"""Sets up Jinja for the reports and for the page. Everything that goes into a template is escaped."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rotaproof.messages import Setting, for_page
from rotaproof.phrases import as_sentence, capitalised, counted, joined, listed
from rotaproof.report.blocks import Phrase, as_phrase
from rotaproof.report.html import drawing, pictures
from rotaproof.report.html.sheets import shown_sheet
from rotaproof.rota.times import WEEKDAYS, format_duration, format_span
from rotaproof.version import VERSION

_PACKAGE = "rotaproof.report.html"
_SIGNS_OF_MARKS = {"pass": "\N{CHECK MARK}", "breach": "\N{BALLOT X}", "advice": "!", "change": "\N{BLACK DIAMOND}"}
_SIGNS_OF_STYLES = {
    "good": "\N{CHECK MARK}",
    "bad": "\N{BALLOT X}",
    "unsure": "!",
    "undecided": "?",
    "not-applicable": "\N{EN DASH}",
}
# Control characters, which XML forbids; those that turn the text after them round; and what UTF-8 cannot hold.
_UNSHOWABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@cache
def environment(*packages: str) -> Environment:
    """Return the environment that holds the reports' templates, and those of any further packages."""
    made = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, _PACKAGE)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.filters.update(
        as_phrase=as_phrase,
        capital=capitalised,
        duration=format_duration,
        for_page=for_page,
        kind_of_block=lambda block: type(block).__name__,
        sentence=as_sentence,
    )
    made.globals.update(
        AXIS_HEIGHT=drawing.AXIS_HEIGHT,
        SIGNS=_SIGNS_OF_MARKS,
        SIGNS_OF_STYLES=_SIGNS_OF_STYLES,
        Setting=Setting,
        VERSION=VERSION,
        WEEKDAYS=WEEKDAYS,
        counted=counted,
        format_span=format_span,
        joined=joined,
        listed=listed,
        pictures=pictures,
        shown_sheet=shown_sheet,
        signs_used=_signs_used,
        stylesheet=stylesheet,
    )
    return made


def fill(template: str, packages: tuple[str, ...] = (), /, **context: object) -> Markup:
    """Render a template, which may be in one of the further `packages`."""
    return showable(environment(*packages).get_template(template).render(context))


def showable(html: str) -> Markup:
    """Mark rendered HTML as safe, after replacing any character that could garble the page or break the file."""
    return Markup(_UNSHOWABLE.sub("\N{REPLACEMENT CHARACTER}", html))


@cache
def stylesheet(name: str) -> Markup:
    """Return the text of one of the reports' stylesheets."""
    return Markup((files(_PACKAGE) / "templates" / name).read_text("utf-8"))


def _signs_used(rows: Sequence[Sequence[Phrase]]) -> list[Phrase]:
    """List each distinct verdict that a matrix shows only as a sign, for its legend."""
    return list(dict.fromkeys(Phrase(cell.text, cell.style) for _, _, *cells in rows for cell in cells))
