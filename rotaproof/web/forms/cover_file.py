"""Fills in a form's table of cover from a file, which is a table or a rota that stands for one."""

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed
from rotaproof.readers import RotaFile, UnknownCodesError
from rotaproof.readers.cover import table_or_usual_cover
from rotaproof.web.forms.demand_form import put_demand
from rotaproof.web.forms.fields import Errors, Form
from rotaproof.web.forms.key_form import put_key
from rotaproof.web.forms.rota_form import ReadAttempt, read_upload
from rotaproof.web.memory import Upload


def read_with_codes(file: Upload, form: Form, errors: Errors) -> ReadAttempt:
    """Try to read a rota with the form's shift codes. Its other fields, such as dates, are not about this file."""
    key = Form([(name, text) for name, text in form.items(multi=True) if name.startswith("key.")])
    return read_upload(Upload(file.name, file.data, key), errors)


def load_cover(form: Form, file: Upload, errors: Errors) -> bool:
    """Put a file's cover in the form. Return False if it is a rota whose shift codes must be filled in first."""
    mistakes: Errors = {}
    attempt = read_with_codes(file, form, mistakes)
    needs_codes = InputError(Message(f"to take the cover from {file.name}, correct the ", Setting.KEY))

    def rota() -> RotaFile:
        if attempt.source:
            return attempt.source
        if attempt.inspection and isinstance(attempt.inspection.outcome, InputError):
            raise attempt.inspection.outcome
        raise mistakes.get("file", needs_codes)

    try:
        put_demand(form, table_or_usual_cover(file.data, file.name, rota))
    except UnknownCodesError:
        put_key(form, attempt.key)
        question = Message(f"to take the cover from {file.name}, say under ", Setting.KEY, " what these codes mean: ")
        errors["demand"] = InputError(question + listed(attempt.unknown))
        return False
    except InputError as error:
        if error is not needs_codes:
            raise
        errors.update(mistakes, demand=InputError(error.cause))
        return False
    return True
