"""The templates' environment. Everything that goes into a template is escaped."""

import re
from functools import cache
from importlib.resources import files

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rotaproof.language.quantity import format_value
from rotaproof.language.ruleset import GRADES
from rotaproof.messages import Setting, for_page
from rotaproof.phrases import capitalised, counted, joined, listed
from rotaproof.report import wording
from rotaproof.report.html import definitions, department, drawing, pictures
from rotaproof.report.html.settings import LABELS, without_flags
from rotaproof.report.wording import estimates, impact, planning
from rotaproof.rota.times import WEEKDAYS, format_duration, format_span
from rotaproof.version import VERSION

_PACKAGE = "rotaproof.report.html"
_SIGNS = {
    "pass": "\N{CHECK MARK}",
    "breach": "\N{BALLOT X}",
    "advice": "!",
    "change": "\N{BLACK DIAMOND}",
    "undecided": "?",
    "not-applicable": "\N{EN DASH}",
}
# Control characters, which XML forbids; those that turn the text after them round; and what UTF-8 cannot hold.
_UNSHOWABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@cache
def environment(*packages: str) -> Environment:
    """The reports' templates, and those of any further packages."""
    made = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, _PACKAGE)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.filters.update(capital=capitalised, sentence=_sentence, duration=format_duration, without_flags=without_flags)
    made.filters.update(for_page=for_page)
    made.globals.update(
        Setting=Setting,
        AXIS_HEIGHT=drawing.AXIS_HEIGHT,
        GRADES=GRADES,
        LABELS=LABELS,
        SIGNS=_SIGNS,
        VERSION=VERSION,
        WEEKDAYS=WEEKDAYS,
        counted=counted,
        definitions=definitions,
        department=department,
        estimates=estimates,
        format_span=format_span,
        format_value=format_value,
        impact=impact,
        joined=joined,
        listed=listed,
        pictures=pictures,
        planning=planning,
        stylesheet=stylesheet,
        wording=wording,
    )
    return made


def fill(template: str, packages: tuple[str, ...] = (), /, **context: object) -> Markup:
    text = environment(*packages).get_template(template).render(context)
    return Markup(_UNSHOWABLE.sub("\N{REPLACEMENT CHARACTER}", text))


@cache
def stylesheet(name: str) -> Markup:
    return Markup((files(_PACKAGE) / "templates" / name).read_text("utf-8"))


def _sentence(text: str) -> str:
    return capitalised(text) + ("" if text.endswith((".", "?")) else ".")
