"""The pages that start from a rota: give a file, see how it was understood, and ask something about it."""

from contextlib import suppress

from flask import Blueprint, abort, redirect, request
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.messages import LAYOUT_TITLES, for_page
from rotaproof.phrases import listed
from rotaproof.readers import DATE_ORDERS
from rotaproof.readers.cells.source import text_of
from rotaproof.readers.limits import MEGABYTE
from rotaproof.report.html.sheets import shown_sheets
from rotaproof.rota import Kind
from rotaproof.rota.times import format_span, to_datetime
from rotaproof.web import planning_tasks, rota_tasks
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.forms import key_form, pay_form, people_form, personal_details, rota_form, rule_form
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
_ABOUT_COLLEAGUES = ("change", "repair")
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
    previous = personal_details.described_person(form, upload)
    _keep_other_tasks_fields(form, personal_details.last_form_for(previous, upload), task)
    form = personal_details.for_chosen_person(form, previous, upload, task, errors)
    if "edit" in form:
        personal_details.refuse_to_edit_own_limits(form, upload, rota_form.read_upload(upload, {}).names, errors)
    upload.form, action = form, form.pop("action", "")
    typed = form.get("text", "").encode("utf-8", "replace")
    if upload.name == _TYPED and typed not in (b"", upload.data):
        upload.data, upload.last_read = typed, None
    load_files(form, _LOADERS, errors)
    if action == "save-key":
        return attachment(key_form.as_key_file(key_form.key_rows(form)).encode(), "key.csv")
    if action == "save-map":
        return attachment(form.get("map", "").encode("utf-8", "replace"), "rota.map")
    if action == "forget-map":
        form.pop("map", None)
    rule_form.open_for_editing(form, errors)
    return _submit(token, upload, task, action, errors)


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
        given = upload
        if _covers_colleagues(_ACTIONS[action].task, upload.form) and action != "pay":
            given = personal_details.with_each_persons_details(upload, rota_form.read_upload(upload, {}).names, errors)
        to_the_report = start_job(_ACTIONS[action], given, upload.form, errors, upload=token)
        if to_the_report:
            return to_the_report
    else:
        rota_form.read_upload(upload, errors)
    if errors:
        return _rota_page(token, upload, task, errors, 400)
    return _redirect_to_form(token, task)


def _covers_colleagues(task: str, form: Form) -> bool:
    """Check whether a task's report is about other people than the one whose name is picked, if any is."""
    return task in _ABOUT_COLLEAGUES or not form.get("person", "").strip()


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
    colleagues = [name for name in attempt.names if name != person] if _covers_colleagues(task, form) else []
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
        personal_fields=personal_details.personal_fields(),
        has_details=personal_details.has_details(upload),
        colleagues_with_details=listed(personal_details.people_with_details(upload, colleagues)),
        show_options=rota_form.should_show_options(form, errors),
        date_orders={order: order.replace("-", " ").capitalize() for order in DATE_ORDERS},
        layouts=LAYOUT_TITLES,
        **rule_form.picker_context(),
    )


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
