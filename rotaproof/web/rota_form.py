"""The part of a form that says how to read a rota, and what came of reading it so."""

import hashlib
import re
from dataclasses import dataclass, field, replace
from functools import partial

from rotaproof.errors import InputError
from rotaproof.readers import ReadOptions, RotaFile, UnknownCodesError, read_bytes
from rotaproof.readers.entries.chosen import chosen_people
from rotaproof.readers.inspection import Inspection, inspect_bytes
from rotaproof.readers.options import parse_on_call_work, parse_option_length
from rotaproof.report.html.settings import LABELS
from rotaproof.rota.clock import zone_named
from rotaproof.web import people_form
from rotaproof.web.fields import parse_day, parsed
from rotaproof.web.jobs import Form
from rotaproof.web.key_form import KeyRow, key_rows, key_text, with_codes
from rotaproof.web.memory import Upload
from rotaproof.web.pages import Errors, beside

# Each field is named for the command's option, which is how the readers' messages speak of it.
_TEXT_FIELDS = ("sheet", "timezone", "date-order", "layout", "encoding", "person-column", "range")
_OPTION_FIELDS = (*_TEXT_FIELDS, "from", "to", "repeats", "join-gaps", "on-call-work")


@dataclass
class ReadAttempt:
    """The whole file, with nobody chosen and no facts about anybody."""

    key: list[KeyRow]
    options: ReadOptions | None = None
    inspection: Inspection | None = None
    source: RotaFile | None = None
    unknown: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the cells of each unknown code
    hints: tuple[str, ...] = ()  # other ways to explain them

    @property
    def names(self) -> list[str]:
        return [rota.person for rota in self.source.rotas] if self.source else []


def read_upload(upload: Upload, errors: Errors) -> ReadAttempt:
    attempt, known = ReadAttempt(key_rows(upload.form)), len(errors)
    try:
        attempt.options = options = _options(upload.form, attempt.key, errors)
        if len(errors) == known:
            if not upload.last_read or upload.last_read[0] != options:
                upload.last_read = options, inspect_bytes(upload.data, upload.name, options)
            attempt.inspection = upload.last_read[1]
            if isinstance(attempt.inspection.outcome, InputError):
                raise attempt.inspection.outcome
            attempt.source = attempt.inspection.outcome
    except UnknownCodesError as error:
        attempt.unknown = {" ".join(code.split()): cells for code, cells in error.codes.items()}
        attempt.key, attempt.hints = with_codes(attempt.key, error.codes), error.hints
    except InputError as error:
        errors[_field_at_fault(error, upload.form)] = error
    return attempt


def chosen_person(form: Form, attempt: ReadAttempt) -> str | None:
    """The one who was picked, or who is alone on the rota."""
    people = chosen_people(attempt.names, form.get("person", "").strip() or None)
    return people[0] if len(people) == 1 else None


def rotas_to_use(upload: Upload, errors: Errors, *, everybody: bool = False) -> tuple[RotaFile, str | None] | None:
    """The file with the facts about people, and the chosen person. Unless `everybody` is needed, it has no other."""
    attempt = read_upload(upload, errors)
    if not attempt.source or not attempt.options:
        return None
    with beside("person", errors):
        person = chosen_person(upload.form, attempt)
        options = replace(attempt.options, people_text=people_form.people_text(upload.form, person))
        if len(attempt.names) > 1 and not everybody:
            options = replace(options, person=person)
        with beside("people", errors):
            return (
                attempt.source if options == attempt.options else read_bytes(upload.data, upload.name, options)
            ), person
    return None


def _options(form: Form, key: list[KeyRow], errors: Errors) -> ReadOptions:
    given = {name: form.get(name, "").strip() or None for name in _TEXT_FIELDS}
    if given["timezone"]:
        with beside("timezone", errors):
            zone_named(given["timezone"])
    return ReadOptions(
        start=parsed(form, "from", parse_day, errors),
        end=parsed(form, "to", parse_day, errors),
        repeats="repeats" in form,
        key_text=key_text(key, errors),
        sheet=given["sheet"],
        timezone=given["timezone"],
        date_order=given["date-order"],
        layout=given["layout"],
        encoding=given["encoding"],
        person_column=given["person-column"],
        cells=given["range"],
        join_gaps=parsed(form, "join-gaps", partial(parse_option_length, "--join-gaps"), errors),
        on_call_work=parsed(form, "on-call-work", parse_on_call_work, errors),
        map_text=own_map(form),
    )


def own_map(form: Form) -> str | None:
    """The box holds Rotaproof's own proposal until the user changes it."""
    text = form.get("map", "")
    return text if text.strip() and digest(text) != form.get("map.proposed") else None


def digest(text: str) -> str:
    return hashlib.sha256(" ".join(text.split()).encode("utf-8", "replace")).hexdigest()


def options_matter(form: Form, errors: Errors) -> bool:
    """Whether any is in use, or is offered by an error as the way out."""
    named = (name for error in errors.values() for name in _named_options(error))
    return any(form.get(name) for name in _OPTION_FIELDS) or any(name in _OPTION_FIELDS for name in named)


def _field_at_fault(error: InputError, form: Form) -> str:
    """The field whose value the error quotes, or else one in use whose option it names; failing both, the file."""
    quoted = (name for name in _TEXT_FIELDS if (text := form.get(name, "").strip()) and f"'{text}'" in error.cause)
    named = (name for name in _named_options(error) if name in _OPTION_FIELDS and form.get(name))
    return next(quoted, None) or next(named, "map" if own_map(form) else "file")


def _named_options(error: InputError) -> list[str]:
    return [name for name in re.findall(r"--([a-z-]+)", f"{error.cause} {error.detail}") if name in LABELS]
