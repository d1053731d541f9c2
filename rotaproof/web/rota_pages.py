"""The pages that start from a rota: give a file, see how it was understood, and ask something about it."""

from contextlib import suppress

from flask import Blueprint, abort, redirect, request, url_for
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.messages import LAYOUT_TITLES, for_page
from rotaproof.readers import DATE_ORDERS
from rotaproof.readers.cells.source import text_of
from rotaproof.readers.entries.contents import UNNAMED
from rotaproof.readers.limits import MEGABYTE
from rotaproof.readers.text.weekdays import parse_weekdays
from rotaproof.report.html.sheets import shown_sheets
from rotaproof.rota import Kind
from rotaproof.rota.times import format_span, to_datetime
from rotaproof.web import planning_tasks, rota_tasks
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.forms import key_form, pay_form, people_form, personal_details, personal_limits, rota_form, rule_form
from rotaproof.web.forms.fields import Errors, Form, Loader, load_files
from rotaproof.web.forms.rota_form import ReadAttempt
from rotaproof.web.guard import UPLOAD_BYTES, allow_files, is_too_large
from rotaproof.web.memory import Upload
from rotaproof.web.navigation import ROTA_TASKS, form_address
from rotaproof.web.pages import attachment, memory, page
from rotaproof.web.starting import Action, start_job

routes = Blueprint("check", __name__)
_TYPED = "Your typed rota"
_ACTIONS = {
    "check": Action("check", "Checking the rota", rota_tasks.prepare_check),
    "pay": Action("pay", "Working out hours and pay", rota_tasks.prepare_pay),
    "change": Action("change", "Trying the change", rota_tasks.prepare_change),
    "swaps": Action("change", "Looking for swaps", rota_tasks.prepare_swaps),
    "note": Action("note", "Making your report", rota_tasks.prepare_note),
    "repair": Action("repair", "Repairing the rota", planning_tasks.prepare_repair, searches=True),
    "overruns": Action("overruns", "Allowing for overruns", planning_tasks.prepare_overruns, searches=True),
}
_TOO_LARGE = InputError(
    f"the page takes a file of at most {UPLOAD_BYTES // MEGABYTE} MB",
    detail="Save the rota's own sheet as a file by itself, or use the command, which takes larger files.",
)


@routes.route("/", methods=["GET", "POST"])
def home() -> Response:
    """Ask for a rota to check, or receive one."""
    return _receive_rota("check")


@routes.route("/fix", methods=["GET", "POST"])
def fix() -> Response:
    """Ask for a rota to repair, or receive one."""
    return _receive_rota("repair")


def _receive_rota(task: str) -> Response:
    if request.method != "POST":
        return _upload_page(task, {})
    allow_files()
    if is_too_large():
        return _upload_page(task, {"file": _TOO_LARGE}, 413)
    if "example" in request.form:
        chosen = example(task, request.form["example"])
        upload = Upload(chosen.file, chosen.data(), chosen.form())
        return _submit(memory().uploads.add(upload), upload, task, task, {})
    files, form = [file for file in request.files.getlist("file") if file.filename], suggested().form()
    text = request.form.get("text", "")
    if len(files) == 1:
        upload = Upload(files[0].filename or "", files[0].read(), form)
    elif not files and text.strip():
        form["text"] = text
        upload = Upload(_TYPED, text.encode("utf-8", "replace"), form)
    elif "text" in request.form:
        return _upload_page(task, {"text": InputError("paste or type the rota first")}, 400)
    else:
        cause = "give one file at a time" if files else "choose a file first"
        return _upload_page(task, {"file": InputError(cause)}, 400)
    return _redirect_to_form(memory().uploads.add(upload), task)


@routes.route("/rota/<token>", methods=["GET", "POST"])
def rota(token: str) -> Response:
    """Show the form for one task on an uploaded rota, or do what that form's button asks."""
    upload, task = memory().uploads.get(token) or abort(404), request.args.get("task", "check")
    if task not in ROTA_TASKS:
        abort(404)
    errors: Errors = {}
    if request.method != "POST":
        return _rota_page(token, upload, task, errors)
    form = Form(request.form)
    pay_form.forget_defaults(form)
    earlier = upload.form
    _keep_other_tasks_fields(form, earlier, task)
    upload.form, action = form, form.pop("action", "")
    typed = form.get("text", "").encode("utf-8", "replace")
    if upload.name == _TYPED and typed not in (b"", upload.data):
        upload.data, upload.last_read = typed, None
    load_files(form, _LOADERS, errors)
    if action == "forget-map":
        form.pop("map", None)
    rule_form.open_for_editing(form, errors)
    # Any other button leads back to the form, which then shows what has changed.
    _complete_details(upload, earlier, task, errors if action in _ACTIONS else {})
    if action == "save-key":
        return attachment(key_form.as_key_file(key_form.key_rows(form)).encode(), "key.csv")
    if action == "save-map":
        return attachment(form.get("map", "").encode("utf-8", "replace"), "rota.map")
    return _submit(token, upload, task, action, errors)


def _complete_details(upload: Upload, earlier: Form, task: str, errors: Errors) -> None:
    """Make the form that has just been sent hold everybody's details, each under its owner's name."""
    form, attempt = upload.form, rota_form.read_upload(upload, {})
    person = rota_form.owner_shown(form, attempt)
    if person:
        personal_details.give_owner(form, person, request.form)
    if personal_details.IN_FORCE not in form:  # it was posted by a program, and not by the page
        personal_details.keep_from_other_tasks(form, earlier, task)
        return
    if "pay.salary" not in request.form:
        form.poplist("pay.salary")  # the page did not show it, so it must not be used
    personal_details.bring_up_to_date(form, earlier, attempt.names, person, errors)


def _keep_other_tasks_fields(form: Form, earlier: Form, task: str) -> None:
    """Copy the fields of the other tabs from the earlier form, so that they are there on going back."""
    other_tasks = ROTA_TASKS.keys() - {task}
    for name, texts in earlier.lists():
        if name.partition(".")[0] in other_tasks:
            form.setlistdefault(name, texts)
    if task != "pay" and form.getlist("rules") != earlier.getlist("rules"):
        form.poplist("pay")  # the scheme went with the rules


def _load_map(form: Form, data: bytes, name: str) -> None:
    form["map"], form["map.proposed"] = text_of(data, None), ""


_LOADERS: dict[str, Loader] = {
    "key": key_form.load_key,
    "people": people_form.load_people,
    "map.file": _load_map,
    **rule_form.loaders("rules", "pay"),
}


def _submit(token: str, upload: Upload, task: str, action: str, errors: Errors) -> Response:
    """Start the action's report if there is one. Otherwise show the form again, with any mistakes."""
    if action in _ACTIONS:
        to_the_report = start_job(_ACTIONS[action], upload, upload.form, errors, upload=token)
        if to_the_report:
            return to_the_report
    else:
        rota_form.read_upload(upload, errors)
    if errors:
        return _rota_page(token, upload, task, errors, 400)
    if action == "pick":
        return redirect(url_for(".rota", token=token, task=task, picked=1), 303)
    return _redirect_to_form(token, task)


def _redirect_to_form(token: str, task: str) -> Response:
    return redirect(form_address(task, token, ""), 303)


def _upload_page(task: str, errors: Errors, status: int = 200) -> Response:
    return page(
        "upload.html", status, task=task, errors=errors, examples=examples(task), limit=UPLOAD_BYTES // MEGABYTE
    )


def _rota_page(token: str, upload: Upload, task: str, errors: Errors, status: int = 200) -> Response:
    form, file_errors = upload.form, Errors()
    attempt = rota_form.read_upload(upload, file_errors)
    errors = file_errors | errors
    proposed, sheets = "", []
    if attempt.inspection:
        proposed, sheets = for_page(attempt.inspection.map_text or ""), shown_sheets(attempt.inspection)
    own_map, person = rota_form.own_map(form), None
    with suppress(InputError):
        person = rota_form.chosen_person(form, attempt)
    return page(
        "rota.html",
        status,
        upload=token,
        task=task,
        name=upload.name,
        form=pay_form.with_default_scheme(form) if task == "pay" else form,
        errors=errors,
        attempt=attempt,
        person=person,
        duties=_duties(attempt, person),
        sheets=sheets,
        own_map=own_map,
        map_text=own_map or proposed,
        proposed=form.get("map.proposed", "") if own_map else rota_form.map_digest(proposed),
        key=[*attempt.key, key_form.KeyRow()],
        kinds=key_form.KINDS,
        people_form=people_form,
        changes=rota_tasks.change_rows(request.args) or rota_tasks.change_rows(form),
        show_options=rota_form.should_show_options(form, errors),
        date_orders={order: order.replace("-", " ").capitalize() for order in DATE_ORDERS},
        layouts=LAYOUT_TITLES,
        **rule_form.picker_context(),
        **_details_context(form, attempt, task),
    )


def _details_context(form: Form, attempt: ReadAttempt, task: str) -> dict[str, object]:
    """Return the values that the templates need to show one person's details, and to hide everybody else's."""
    owner, details = rota_form.owner_shown(form, attempt), personal_details.details_in(form)
    theirs = details.get(owner, {})
    limit_fields = personal_limits.limit_fields(form, theirs, for_pay=task == "pay") if owner else []
    shown_items = [*personal_details.FACTS, *(field.item for field in limit_fields)]
    if task == "pay" or "salary" in theirs:
        shown_items.append("salary")
    if task == "note":
        shown_items.append("words")
    return {
        "personal_details": personal_details,
        "details": details,
        "owner": owner,
        "is_unnamed": attempt.names == [UNNAMED],
        "shown_items": shown_items,
        "limit_fields": limit_fields,
        "ticked_days": (parse_weekdays(theirs["days"]) or ()) if "days" in theirs else (),
        "just_picked": "picked" in request.args,
    }


def _duties(attempt: ReadAttempt, person: str | None) -> dict[str, str]:
    """Describe each of the person's duties, by the date on which it starts."""
    if not attempt.source or person is None:
        return {}
    rota = attempt.source.rotas[attempt.names.index(person)]
    duties = {}
    for entry in rota.entries:
        if entry.kind is not Kind.LEAVE and rota.start <= entry.start < rota.end:
            duties[to_datetime(entry.start).date().isoformat()] = format_span(entry.start, entry.end)
    return duties
