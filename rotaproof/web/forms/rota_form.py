"""The part of a form that says how to read a rota file, and the result of trying to read it that way."""

import hashlib
from dataclasses import dataclass, field, replace

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.messages import Message, settings_in
from rotaproof.phrases import quoted
from rotaproof.readers import ReadOptions, RotaFile, UnknownCodesError, read_bytes
from rotaproof.readers.entries.chosen import chosen_people
from rotaproof.readers.inspection import Inspection, inspect_bytes
from rotaproof.readers.options import LONGEST_BREAK
from rotaproof.rota.clock import zone_named
from rotaproof.rota.times import format_duration
from rotaproof.web.forms import people_form, personal_details
from rotaproof.web.forms.fields import Errors, Form, beside, parse_field
from rotaproof.web.forms.key_form import KeyRow, key_rows, key_text, with_codes
from rotaproof.web.forms.values import parse_day, parse_length, parse_on_call_work
from rotaproof.web.memory import Upload

# Each field has the name that its `Setting` gives, so an error that refers to a setting can be shown beside it.
_TEXT_FIELDS = ("sheet", "timezone", "date-order", "layout", "encoding", "person-column", "range")
_OPTION_FIELDS = (*_TEXT_FIELDS, "from", "to", "repeats", "join-gaps", "on-call-work")


@dataclass
class ReadAttempt:
    """The result of trying to read a whole file, with nobody chosen and no facts about anybody."""

    key: list[KeyRow]  # the form's shift codes, with an empty row for each unknown code
    options: ReadOptions | None = None
    inspection: Inspection | None = None
    source: RotaFile | None = None  # None unless the file was read
    unknown: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the cells of each unknown code
    hints: tuple[str, ...] = ()  # other ways to explain the unknown codes

    @property
    def names(self) -> list[str]:
        """The people on the rota, or nobody if the file could not be read."""
        return [rota.person for rota in self.source.rotas] if self.source else []


def read_upload(upload: Upload, errors: Errors) -> ReadAttempt:
    """Try to read an upload as its form says, and add any mistake to `errors` under the field that caused it."""
    attempt = ReadAttempt(key_rows(upload.form))
    mistakes: Errors = {}
    try:
        attempt.options = options = _read_options(upload.form, attempt.key, mistakes)
        if not mistakes:
            attempt.inspection = _inspect(upload, options)
            if isinstance(attempt.inspection.outcome, InputError):
                raise attempt.inspection.outcome
            attempt.source = attempt.inspection.outcome
    except UnknownCodesError as error:
        attempt.unknown = {" ".join(code.split()): cells for code, cells in error.codes.items()}
        attempt.key, attempt.hints = with_codes(attempt.key, error.codes), error.hints
    except InputError as error:
        mistakes[_field_at_fault(error, upload.form)] = error
    errors.update(mistakes)
    return attempt


def _inspect(upload: Upload, options: ReadOptions) -> Inspection:
    """Read the file, unless it was last read with the same options."""
    if upload.last_read:
        last_options, inspection = upload.last_read
        if last_options == options:
            return inspection
    inspection = inspect_bytes(upload.data, upload.name, options)
    upload.last_read = options, inspection
    return inspection


def chosen_person(form: Form, attempt: ReadAttempt) -> str | None:
    """Return the person who was picked or who is alone on the rota, or None if the form is about everybody."""
    people = chosen_people(attempt.names, form.get("person", "").strip() or None)
    return people[0] if len(people) == 1 else None


def owner_shown(form: Form, attempt: ReadAttempt) -> str:
    """Return the name of the person whose own fields the form shows, or nothing if it shows nobody's."""
    if not attempt.source:
        return form.get("person", "").strip()
    try:
        return chosen_person(form, attempt) or ""
    except InputError:  # the name has left the rota
        return attempt.names[0] if len(attempt.names) == 1 else ""


def rotas_to_use(
    upload: Upload, rules: RuleSet | None, errors: Errors, *, everybody: bool = False, for_pay: bool = False
) -> tuple[RotaFile | None, str | None]:
    """Return the file, read with the form's facts about people, and the chosen person.

    The file holds that person's rota alone, unless `everybody` is needed. It is None if it cannot be read. If there are
    mistakes in `errors`, the file lacks the facts, and is fit only for checking the rest of the form.

    This is the only way in which anybody's details reach a report. The `rules` are a pay scheme if it is `for_pay`.
    """
    form, attempt = upload.form, read_upload(upload, errors)
    person = None
    if attempt.source:
        with beside("person", errors):
            person = chosen_person(form, attempt)
            if person is None and any(form.get(f"own.{fact}", "").strip() for fact in personal_details.FACTS):
                raise InputError("pick your name, so that Rotaproof knows who works part time")
    rows, shown = people_form.checked_rows(form, rules, errors), owner_shown(form, attempt)
    for owner, details in personal_details.details_in(form).items():
        is_in_the_report = owner == shown or (owner in attempt.names and (everybody or person is None))
        if is_in_the_report:
            row = people_form.row_for(owner, rows, attempt.names)
            for item, mistake in people_form.add_details(row, details, form, rules, for_pay=for_pay).items():
                if owner == shown:
                    errors[personal_details.field_name(owner, item)] = mistake
                else:
                    cause = Message(f"in the details for {owner}, ", mistake.cause)
                    errors.setdefault("about", InputError(cause, detail="Pick that name to correct it."))
    if not attempt.source or not attempt.options or errors:
        return attempt.source, person
    options = replace(attempt.options, people_text=people_form.as_people_file(rows))
    if len(attempt.names) > 1 and not everybody:
        options = replace(options, person=person)
    if options != attempt.options:
        with beside("people", errors):
            source = read_bytes(upload.data, upload.name, options)
            people_form.check_rows_were_used(rows, source.rotas)
            return source, person
    return attempt.source, person


def _read_options(form: Form, key: list[KeyRow], errors: Errors) -> ReadOptions:
    given = {name: form.get(name, "").strip() or None for name in _TEXT_FIELDS}
    parse_field(form, "timezone", zone_named, errors)
    return ReadOptions(
        start=parse_field(form, "from", parse_day, errors),
        end=parse_field(form, "to", parse_day, errors),
        repeats="repeats" in form,
        key_text=key_text(key, errors),
        sheet=given["sheet"],
        timezone=given["timezone"],
        date_order=given["date-order"],
        layout=given["layout"],
        encoding=given["encoding"],
        person_column=given["person-column"],
        cells=given["range"],
        join_gaps=parse_field(form, "join-gaps", _parse_paid_break, errors),
        on_call_work=parse_field(form, "on-call-work", parse_on_call_work, errors),
        map_text=own_map(form),
    )


def _parse_paid_break(text: str) -> int:
    minutes = parse_length(text, usual_unit="m")
    if minutes > LONGEST_BREAK:
        longest = format_duration(LONGEST_BREAK)
        raise InputError(f"{quoted(text)} is too long for a paid break, which can be at most {longest}")
    return minutes


def own_map(form: Form) -> str | None:
    """Return the map that the user wrote, or None while the box is empty or still holds Rotaproof's proposal."""
    text = form.get("map", "")
    if text.strip() and map_digest(text) != form.get("map.proposed"):
        return text
    return None


def map_digest(text: str) -> str:
    """Return a hash of a map's text that ignores spaces and line endings, which a browser may change."""
    return hashlib.sha256(" ".join(text.split()).encode("utf-8", "replace")).hexdigest()


def should_show_options(form: Form, errors: Errors) -> bool:
    """Check whether any option for reading the file is in use, or is suggested by an error."""
    if any(form.get(name) for name in _OPTION_FIELDS):
        return True
    return any(_options_named_by(error) for error in errors.values())


def _field_at_fault(error: InputError, form: Form) -> str:
    """Find the field whose value an error quotes, or else one in use that it names, or else the map or the file."""
    for name in _TEXT_FIELDS:
        text = form.get(name, "").strip()
        if text and f"'{text}'" in error.cause:
            return name
    for name in _options_named_by(error):
        if form.get(name):
            return name
    return "map" if own_map(form) else "file"


def _options_named_by(error: InputError) -> list[str]:
    return [setting.field for setting in settings_in(error.message) if setting.field in _OPTION_FIELDS]
