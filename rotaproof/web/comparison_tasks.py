"""What can be asked about the rules themselves: how two sets differ, and the worst that one set allows."""

from collections.abc import Iterable
from functools import partial

from rotaproof.errors import InputError
from rotaproof.phrases import listed, quoted
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.report.blocks import Block, Headline, Paragraph, Section
from rotaproof.report.content.rules.comparison import comparison_blocks
from rotaproof.report.content.rules.worst import worst_blocks
from rotaproof.report.drafts import Drafts
from rotaproof.report.html.document import briefing_report, build_report
from rotaproof.report.html.renderer import render_blocks
from rotaproof.results.comparing import Comparison
from rotaproof.results.extremes import Worst
from rotaproof.results.scope import Among
from rotaproof.rota.model import MAX_SPAN, MAX_YEARS
from rotaproof.web.forms import demand_form
from rotaproof.web.forms.cover_file import read_with_codes
from rotaproof.web.forms.fields import Errors, Form, parse_field, time_limit
from rotaproof.web.forms.key_form import put_key
from rotaproof.web.forms.rule_form import chosen_rules
from rotaproof.web.forms.values import parse_length, parse_period
from rotaproof.web.jobs import Download, DraftHtml, Outcome, Work
from rotaproof.web.memory import Question

MEASURES = {
    "work": "The most hours of work in a period",
    "duty": "The most hours of duty in a period, counting all time on call",
    "days": "The most days in a row",
    "stretch": "The longest stretch without a long rest",
}
# The boxes that cannot be ticked in a search of one department's rotas, each with the reason.
_NOT_WITH_COVER = {
    "smallest": "a department's rota must give all of its cover",
    "leave": "a rota made from your table of cover has no leave",
    "on-call": "your table of cover already says which duties are on call",
}


def prepare_comparison(question: Question, errors: Errors) -> Work | None:
    """Return the work of comparing two sets of rules, or None after adding the form's mistakes to `errors`."""
    form = question.form
    a = chosen_rules(form, "a", "your first set of rules", errors)
    b = chosen_rules(form, "b", "your second set of rules", errors)
    demand, doctors = None, None
    if "staffed" in form:
        demand = demand_form.typed_demand(form, errors)
        doctors = parse_field(form, "weeks", demand_form.parse_doctors, errors)
        for name, reason in _NOT_WITH_COVER.items():
            if name in form:
                errors[name] = InputError(f"{reason}, so untick this box")
    seconds, rotas = time_limit(form, errors), _read_rotas(question, errors)
    if not a or not b or errors:
        return None

    def work(progress: Progress) -> Outcome:
        from rotaproof.queries.compare import compare

        drafts = Drafts(partial(_show_draft, progress), progress)
        among, on, smallest = _among(form), rotas or None, "smallest" in form
        return _with_pictures(
            compare(
                a,
                b,
                on=on,
                smallest=smallest,
                demand=demand,
                weeks=doctors,
                among=among,
                timeout=seconds,
                progress=drafts.progress,
                so_far=lambda draft: drafts.offer(comparison_blocks(draft), is_provisional=draft.is_provisional),
            )
        )

    return work


def _read_rotas(question: Question, errors: Errors) -> list[RotaFile]:
    """Read each rota file with the form's shift codes, and add a row to the form for each code that is unknown."""
    found = []
    for number, file in enumerate(question.files):
        attempt = read_with_codes(file, question.form, errors)
        if attempt.source:
            found.append(attempt.source)
        elif attempt.unknown:
            put_key(question.form, attempt.key)
            errors[f"on.{number}"] = InputError(f"say below what these codes mean: {listed(attempt.unknown)}")
        elif "file" in errors:
            errors[f"on.{number}"] = errors.pop("file")
    return found


def prepare_worst(question: Question, errors: Errors) -> Work | None:
    """Return the work of finding the worst that rules allow, or None after adding the form's mistakes to `errors`."""
    form = question.form
    rules, seconds = chosen_rules(form, "rules", "your rules", errors), time_limit(form, errors)
    measure = form.get("measure", "")
    if measure not in MEASURES:
        errors["measure"] = InputError("choose what to look for")
    within, between = None, None
    if measure in ("work", "duty"):
        within = parse_field(form, "within", lambda text: _in_range(parse_period(text), text), errors)
    elif measure == "stretch":
        between = parse_field(form, "between", lambda text: _in_range(parse_length(text), text), errors)
    if not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        from rotaproof.queries.worst import worst

        drafts = Drafts(partial(_show_draft, progress), progress)
        return _with_pictures(
            worst(
                measure,
                rules,
                within=within,
                between=between,
                among=_among(form),
                timeout=seconds,
                progress=drafts.progress,
                so_far=lambda draft: drafts.offer(worst_blocks(draft), is_provisional=draft.is_provisional),
            )
        )

    return work


def _in_range(minutes: int, text: str) -> int:
    if not 0 < minutes <= MAX_SPAN:
        raise InputError(f"give a length from 1 minute to {MAX_YEARS} years, not {quoted(text)}")
    return minutes


def _among(form: Form) -> Among:
    """Return the kinds of rota that the form asks to have searched."""
    return Among(leave="leave" in form, on_call="on-call" in form, repeats="repeats" in form)


def _show_draft(progress: Progress, blocks: Iterable[Block]) -> None:
    """Send a draft to the page. That has a heading of its own, so the draft's headline becomes a card."""
    shown: list[Block] = []
    for block in blocks:
        if isinstance(block, Headline):
            shown.append(Section("The answer so far", [Paragraph(block.text, "strong"), *block.lede], card=True))
        else:
            shown.append(block)
    progress(DraftHtml("".join(render_blocks(shown))))


def _with_pictures(result: Comparison | Worst) -> Outcome:
    """Return the report on a result, with a download for the picture of each example rota, and any briefing."""
    from rotaproof.report.html import witness_pictures

    pictures = witness_pictures(result)
    downloads = []
    for number, (stem, svg) in enumerate(pictures, 1):
        label = f"Save picture {number}" if len(pictures) > 1 else "Save the picture"
        downloads.append(Download(label, f"{stem}.svg", svg.encode()))
    briefing = briefing_report(result) if isinstance(result, Comparison) else None
    return Outcome(build_report(result), tuple(downloads), briefing=briefing)
