"""What a doctor can ask about a rota. None of it needs the solver.

Each `prepare_` function checks the form and returns the work to be done. It returns None if the rota cannot be read, or
after adding the form's mistakes to `errors`.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from markupsafe import Markup

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.messages import Message
from rotaproof.phrases import in_a_sentence
from rotaproof.progress import Progress
from rotaproof.queries.check import check
from rotaproof.queries.hours import hours
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.chosen import find_person
from rotaproof.readers.entries.typed import typed_entries
from rotaproof.report.html.document import Report, build_report
from rotaproof.report.wording.swaps import duty_in_return
from rotaproof.report.wording.titles import changes_made, full_title, list_of_changes
from rotaproof.results.checking import CheckResult
from rotaproof.rota import Rota
from rotaproof.rota.days import day_in_period
from rotaproof.web.forms import pay_form
from rotaproof.web.forms.fields import Errors, Form, beside, parse_field
from rotaproof.web.forms.personal_details import details_in
from rotaproof.web.forms.rota_form import rotas_to_use
from rotaproof.web.forms.rule_form import chosen_rules
from rotaproof.web.forms.tables import Row, RowError, row_errors, rows_in
from rotaproof.web.forms.values import parse_day
from rotaproof.web.jobs import Download, Outcome, Work
from rotaproof.web.memory import Upload
from rotaproof.web.pages import fragment

_CHANGE_COLUMNS = ("person", "date", "text")
_MOST_OFFERS = 30
_PICK_A_NAME = InputError("pick your name first")


def rota_and_rules(
    upload: Upload, errors: Errors, *, everybody: bool = False
) -> tuple[RotaFile | None, str | None, RuleSet | None]:
    """Return the form's rota file, chosen person and rules. No report may be made of them if there are `errors`."""
    rules = chosen_rules(upload.form, "rules", "your rules", errors)
    source, person = rotas_to_use(upload, rules, errors, everybody=everybody)
    return source, person, rules


def prepare_check(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to check the rota against the rules, with a line about pay if it is one person's rota."""
    form, as_sent = upload.form, replace(upload)  # the upload itself may change while the work is being done
    source, _, rules = rota_and_rules(upload, errors)
    if not source or not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        result = check(source.rotas, rules, every_reading="every-reading" in form, progress=progress)
        return Outcome(build_report(result, source), under_verdict=_pay_in_brief(source, as_sent))

    return work


def _pay_in_brief(source: RotaFile, upload: Upload) -> Markup | None:
    """Return a paragraph on one person's pay, or None if it cannot be worked out. The page for pay then says why."""
    if len(source.rotas) != 1:
        return None
    errors: Errors = {}
    scheme = pay_form.chosen_scheme(upload.form, errors)
    if scheme and source.rotas[0].person in details_in(upload.form):
        # Their row for pay is not their row for the rules: it has their salary, and the scheme's names for limits.
        source = rotas_to_use(upload, scheme, errors, for_pay=True)[0] or source
    if not scheme or errors:
        return None
    try:
        (person,) = hours(source.rotas, scheme).people
    except InputError:
        return None
    figures = [f"{in_a_sentence(answer.figure.title)} {answer.text}" for answer in person.answers]
    notes = [answer.figure.note for answer in person.answers if answer.figure.note]
    return fragment("pay_in_brief.html", person=person, figures=figures, notes=notes, scheme=scheme)


def prepare_pay(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to estimate hours and pay."""
    scheme = pay_form.chosen_scheme(upload.form, errors)
    source, _ = rotas_to_use(upload, scheme, errors, for_pay=True)
    if not source or not scheme or errors:
        return None
    return lambda progress: Outcome(build_report(hours(source.rotas, scheme, progress=progress), source))


def prepare_note(upload: Upload, errors: Errors) -> Work | None:
    """Prepare a report on one person alone, under a covering note to the guardian of safe working."""
    form = upload.form
    source, person, rules = rota_and_rules(upload, errors)
    if source and person is None:
        errors.setdefault("person", _PICK_A_NAME)
    if not source or not rules or person is None or errors:
        return None

    def work(progress: Progress) -> Outcome:
        result = check(source.rotas, rules, every_reading="every-reading" in form)
        report = build_report(result, source.about([person]))
        note = _covering_note(result, details_in(form).get(person, {}).get("words", ""))
        return Outcome(Report(report.title, note + report.body))

    return work


def _covering_note(result: CheckResult, own_words: str) -> Markup:
    """Return the note on one person's check. It lists any changed limits once, and not in the title of the rules."""
    (person,) = result.people
    rules = person.ruleset or result.rules
    title, changes = full_title(rules), changes_made(result.rules)
    if personal := [change for change in rules.changes if change not in result.rules.changes]:
        changes += f" In my case, {list_of_changes(personal)}."
    return fragment("covering_note.html", person=person, rules_title=title, changes=changes, own_words=own_words)


def change_rows(form: Form) -> list[Row]:
    """Return the rows of the table of changes that have a date or a duty."""
    return [(person, day, duty) for person, day, duty in rows_in(form, "change", _CHANGE_COLUMNS) if day or duty]


def prepare_change(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to check the rota with some days changed, and to offer a copy of the file with those changes."""
    from rotaproof.queries.change import check_change

    form = upload.form
    source, _, rules = rota_and_rules(upload, errors, everybody=True)
    changes = _typed_changes(form, source, errors)
    if not source or not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        result = check_change(source, rules, changes, every_reading="every-reading" in form)
        return with_changed_file(build_report(result, source), upload, source, result.rotas)

    return work


def _typed_changes(form: Form, source: RotaFile | None, errors: Errors) -> list[tuple[str, date, str]]:
    """Return the person, date and duty of each change, and add the mistakes in each row to `errors`."""
    rows = change_rows(form)
    if not rows:
        errors["change.0"] = RowError({"date": InputError("say which day would change, and what the duty would be")})
    changes: list[tuple[str, date, str]] = []
    for number, (person, written_day, duty) in enumerate(rows):
        with row_errors("change", number, errors) as mistakes:
            rota = None
            with beside("person", mistakes):
                if not person:
                    raise InputError("choose whose day would change")
                rota = _rota_of(person, source)
            if not duty:
                mistakes["text"] = InputError("say what the duty would be", detail="For a day without duty, write Off.")
            with beside("date", mistakes):
                day = _parse_day_in(rota, written_day)
                if any((person, day) == (other, other_day) for other, other_day, _ in changes):
                    raise InputError("this day is changed twice", detail="Put two shifts in one row, joined with +.")
                changes.append((person, day, duty))
                if source and rota and duty:
                    with beside("text", mistakes):
                        typed_entries(duty, day_in_period(rota, day), source)
    return changes


def _rota_of(person: str, source: RotaFile | None) -> Rota | None:
    """Return a person's rota, or None if the file could not be read."""
    if source is None:
        return None
    rotas = {rota.person: rota for rota in source.rotas}
    return rotas[find_person(person, rotas)]


def _parse_day_in(rota: Rota | None, text: str) -> date:
    """Return a date, and check that it falls within the rota if there is one."""
    if not text:
        raise InputError("give the date")
    day = parse_day(text)
    if rota:
        day_in_period(rota, day)
    return day


def prepare_swaps(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to find the colleagues who could take one of the chosen person's duties."""
    from rotaproof.queries.swaps import swaps

    form = upload.form
    source, person, rules = rota_and_rules(upload, errors, everybody=True)
    rota = _rota_of(person, source) if person else None
    day = parse_field(form, "change.on", lambda text: _parse_day_in(rota, text), errors)
    if source and person is None:
        errors.setdefault("person", _PICK_A_NAME)
    elif source and day is None:
        errors.setdefault("change.on", InputError("choose the duty that you would like to give up"))
    if not source or not rules or person is None or day is None or errors:
        return None

    def work(progress: Progress) -> Outcome:
        result = swaps(source.rotas, rules, person, day, every_reading="every-reading" in form, progress=progress)
        offers = [(f"{each.person} takes it", each.changes) for each in result.takers]
        offers += [(f"{each.person} gives {duty_in_return(each)} in return", each.changes) for each in result.exchanges]
        return Outcome(build_report(result, source), swaps=tuple(offers[:_MOST_OFFERS]))

    return work


def with_changed_file(report: Report, upload: Upload, source: RotaFile, rotas: Sequence[Rota]) -> Outcome:
    """Return the report with a download of the changed rota: the user's own file if possible, or a new workbook."""
    from rotaproof.rewriting import rewrite
    from rotaproof.writers import to_xlsx

    try:
        copy = rewrite(upload.data, source, rotas)
        download, notes = Download("Save your file with these changes", copy.name, copy.data), list(copy.notes)
    except InputError as error:
        download = Download("Save the changed rota as a new workbook", "changed-rota.xlsx", to_xlsx(rotas))
        notes = [Message("Your own file could not be given these changes: ", error.cause, ".")]
    return Outcome(report, (download,), fragment("notes.html", notes=notes))
