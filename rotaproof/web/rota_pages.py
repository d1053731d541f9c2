"""Drop in a rota, see how it was read, and ask something of it."""

from contextlib import suppress

from flask import Blueprint, abort, redirect, request, url_for
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.readers import DATE_ORDERS
from rotaproof.readers.cells.source import text_of
from rotaproof.readers.limits import MEGABYTE
from rotaproof.report.html.settings import LAYOUT_TITLES, without_flags
from rotaproof.report.html.sheets import shown_sheets
from rotaproof.rota import Kind
from rotaproof.rota.times import format_span, to_datetime
from rotaproof.web import key_form, pay_form, people_form, planning_tasks, rota_form, rota_tasks, rule_form
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.fields import Loader, load_files
from rotaproof.web.guard import UPLOAD_BYTES, allow_files, is_too_large
from rotaproof.web.jobs import Form
from rotaproof.web.memory import Upload
from rotaproof.web.navigation import ROTA_TASKS
from rotaproof.web.pages import Errors, attachment, memory, page
from rotaproof.web.rota_form import ReadAttempt
from rotaproof.web.starting import Action, start

routes = Blueprint("check", __name__)
_TYPED = "Your typed rota"
_ACTIONS = {
    "check": Action("check", "Checking the rota", rota_tasks.checking),
    "pay": Action("pay", "Working out hours and pay", rota_tasks.estimating),
    "change": Action("change", "Trying the change", rota_tasks.changing),
    "swaps": Action("change", "Looking for swaps", rota_tasks.swapping),
    "note": Action("note", "Making your report", rota_tasks.writing_to_the_guardian),
    "repair": Action("repair", "Repairing the rota", planning_tasks.repairing, searches=True),
    "overruns": Action("overruns", "Allowing for overruns", planning_tasks.allowing_for_overruns, searches=True),
}
_TOO_LARGE = InputError(
    f"the page takes a file of at most {UPLOAD_BYTES // MEGABYTE} MB",
    detail="Save the rota's own sheet as a file by itself, or use the command, which takes larger files.",
)


@routes.route("/", methods=["GET", "POST"])
def home() -> Response:
    return _take_a_rota("check")


@routes.route("/fix", methods=["GET", "POST"])
def fix() -> Response:
    return _take_a_rota("repair")


def _take_a_rota(task: str) -> Response:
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
    if len(files) == 1:
        upload = Upload(files[0].filename or "", files[0].read(), form)
    elif not files and (text := request.form.get("text", "")).strip():
        form["text"] = text
        upload = Upload(_TYPED, text.encode("utf-8", "replace"), form)
    elif "text" in request.form:
        return _upload_page(task, {"text": InputError("paste or type the rota first")}, 400)
    else:
        return _upload_page(
            task, {"file": InputError("give one file at a time" if files else "choose a file first")}, 400
        )
    return _to_the_rota(memory().uploads.add(upload), task)


@routes.route("/rota/<token>", methods=["GET", "POST"])
def rota(token: str) -> Response:
    upload, task = memory().uploads.get(token) or abort(404), request.args.get("task", "check")
    if task not in ROTA_TASKS:
        abort(404)
    errors: Errors = {}
    if request.method != "POST":
        return _rota_page(token, upload, task, errors)
    form = _with_other_tasks(Form(request.form), upload.form, task)
    upload.form, action = form, form.pop("action", "")
    if upload.name == _TYPED and (typed := form.get("text", "").encode("utf-8", "replace")) not in (b"", upload.data):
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


def _with_other_tasks(form: Form, earlier: Form, task: str) -> Form:
    """Their fields are not on this page, and are kept for when the user goes back to one."""
    for name, texts in earlier.lists():
        if name.partition(".")[0] in ROTA_TASKS.keys() - {task}:
            form.setlistdefault(name, texts)
    if task != "pay" and form.getlist("rules") != earlier.getlist("rules"):
        form.poplist("pay")  # the scheme went with the rules
    return form


def _load_map(form: Form, data: bytes, name: str) -> None:
    form["map"], form["map.proposed"] = text_of(data, None), ""


_LOADERS: dict[str, Loader] = {
    "key": key_form.load_key,
    "people": people_form.load_people,
    "map.file": _load_map,
    **rule_form.loaders("rules", "pay"),
}


def _submit(token: str, upload: Upload, task: str, action: str, errors: Errors) -> Response:
    if action not in _ACTIONS:
        rota_form.read_upload(upload, errors)
    elif started := start(_ACTIONS[action], upload, upload.form, errors, upload=token):
        return started
    return _rota_page(token, upload, task, errors, 400) if errors else _to_the_rota(token, task)


def _to_the_rota(token: str, task: str) -> Response:
    return redirect(url_for(".rota", token=token, task=None if task == "check" else task), 303)


def _upload_page(task: str, errors: Errors, status: int = 200) -> Response:
    return page(
        "upload.html", status, task=task, errors=errors, examples=examples(task), limit=UPLOAD_BYTES // MEGABYTE
    )


def _rota_page(token: str, upload: Upload, task: str, errors: Errors, status: int = 200) -> Response:
    form, of_the_file = upload.form, Errors()
    attempt = rota_form.read_upload(upload, of_the_file)
    errors = of_the_file | errors
    proposed = without_flags(attempt.inspection.map_text or "") if attempt.inspection else ""
    own_map, person = rota_form.own_map(form), None
    with suppress(InputError):
        person = rota_form.chosen_person(form, attempt)
    return page(
        "rota.html",
        status,
        upload=token,
        task=task,
        name=upload.name,
        form=pay_form.with_a_scheme(form) if task == "pay" else form,
        errors=errors,
        attempt=attempt,
        person=person,
        duties=_duties(attempt, person),
        sheets=shown_sheets(attempt.inspection) if attempt.inspection else [],
        own_map=own_map,
        map_text=own_map or proposed,
        proposed=form.get("map.proposed", "") if own_map else rota_form.digest(proposed),
        key=[*attempt.key, key_form.KeyRow()],
        kinds=key_form.KINDS,
        people_form=people_form,
        changes=rota_tasks.change_rows(request.args) or rota_tasks.change_rows(form),
        options_matter=rota_form.options_matter(form, errors),
        date_orders={order: order.replace("-", " ").capitalize() for order in DATE_ORDERS},
        layouts=LAYOUT_TITLES,
        **rule_form.choices_offered(),
    )


def _duties(attempt: ReadAttempt, person: str | None) -> dict[str, str]:
    """The person's, by the date on which they start."""
    rotas = [rota for rota in attempt.source.rotas if rota.person == person] if attempt.source else []
    duties = (
        each
        for rota in rotas
        for each in rota.entries
        if each.kind is not Kind.LEAVE and rota.start <= each.start < rota.end
    )
    return {to_datetime(each.start).date().isoformat(): format_span(each.start, each.end) for each in duties}
