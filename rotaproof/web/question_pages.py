"""The pages that start from rules and not from a rota: design one, compare two sets, find the worst."""

from flask import Blueprint, request
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.readers.limits import MEGABYTE
from rotaproof.web import comparison_tasks, planning_tasks
from rotaproof.web.comparison_tasks import MEASURES
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.forms import cover_file, demand_form, key_form, rule_form
from rotaproof.web.forms.fields import Errors, Form, Loader, beside, load_files
from rotaproof.web.guard import UPLOAD_BYTES, allow_files
from rotaproof.web.memory import Question, Upload
from rotaproof.web.pages import memory, page
from rotaproof.web.starting import Action, start_job

routes = Blueprint("questions", __name__)
MOST_FILES = 100
_LOADERS: dict[str, Loader] = {
    "key": key_form.load_key,
    **rule_form.loaders("rules", "a", "b"),
}


@routes.route("/design", methods=["GET", "POST"])
def design() -> Response:
    """Show or handle the form that designs a new rota."""
    return _handle_form(Action("design", "Designing a rota", planning_tasks.prepare_design, searches=True))


@routes.route("/compare", methods=["GET", "POST"])
def compare() -> Response:
    """Show or handle the form that compares two sets of rules."""
    return _handle_form(
        Action("compare", "Comparing two sets of rules", comparison_tasks.prepare_comparison, searches=True)
    )


@routes.route("/worst", methods=["GET", "POST"])
def worst() -> Response:
    """Show or handle the form that finds the worst that some rules allow."""
    return _handle_form(Action("worst", "Looking for the worst", comparison_tasks.prepare_worst, searches=True))


def _handle_form(action: Action[Question]) -> Response:
    errors: Errors = {}
    if request.method != "POST":
        earlier = memory().job(request.args.get("after", ""))
        form = earlier.form if earlier else suggested().form()
        files = memory().folders.get(form.get("folder", "")) or ()
        return _form_page(action.task, Question(form, files), errors)
    allow_files()
    form = Form(request.form)
    if "example" in form:
        form = example(action.task, form["example"]).form()
    load_files(form, _LOADERS, errors)
    question = Question(form, _own_rotas(form, errors))
    _load_cover(question, errors)
    if not rule_form.open_for_editing(form, errors) and form.pop("action", "") != "show":
        personal = bool(question.files or form.get("names") or form.get("demand.people"))
        to_the_report = start_job(action, question, form, errors, personal=personal)
        if to_the_report:
            return to_the_report
    return _form_page(action.task, question, errors, 400 if errors else 200)


def _own_rotas(form: Form, errors: Errors) -> tuple[Upload, ...]:
    """Return the rota files given before and not now ticked to be left out, and those that come with this request."""
    token, leaving = form.pop("folder", ""), form.poplist("leave-out")
    earlier = memory().folders.get(token)
    if token and earlier is None:
        errors["on"] = InputError("the rotas that you gave before have been forgotten", detail="Choose them again.")
    kept = tuple(file for number, file in enumerate(earlier or ()) if str(number) not in leaving)
    added = {
        file.filename: Upload(file.filename, file.read(), Form())
        for file in request.files.getlist("on")
        if file.filename
    }
    files = (*(file for file in kept if file.name not in added), *added.values())
    if len(files) > MOST_FILES or sum(len(file.data) for file in files) > UPLOAD_BYTES:
        errors["on"] = InputError(f"the page takes at most {MOST_FILES} rotas, of {UPLOAD_BYTES // MEGABYTE} MB in all")
        files = kept
    if files:
        form["folder"] = memory().folders.add(files) if added or leaving else token
    return files


def _load_cover(question: Question, errors: Errors) -> None:
    """Fill in the table of cover from any file that was given for it. A rota is kept until its codes are explained."""
    form = question.form
    waiting = form.pop("demand.waiting", "")
    with beside("demand", errors):
        file = _file_of_cover(question, waiting)
        if file and not cover_file.load_cover(form, file, errors):
            is_kept = file in (memory().folders.get(waiting) or ())
            form["demand.waiting"] = waiting if is_kept else memory().folders.add((file,))


def _file_of_cover(question: Question, waiting: str) -> Upload | None:
    """Return the file that is to give the cover: one of the user's own rotas, a new upload, or one that is waiting."""
    form = question.form
    is_left_out = form.pop("demand.leave-out", "")
    if "cover-from" in form:
        name = form.pop("cover-from")
        form["action"], form["staffed"] = "show", "on"
        chosen = [file for file in question.files if name in ("", file.name)]
        if not chosen:
            raise InputError("first choose a rota file, under “Try both sets on your own rotas”")
        if len(chosen) > 1:
            raise InputError("you have given several rotas, so choose which of them gives the cover")
        return chosen[0]
    sent = request.files.get("demand")
    if sent and sent.filename:
        return Upload(sent.filename, sent.read(), Form())
    if not waiting or is_left_out:
        return None
    kept = memory().folders.get(waiting)
    if not kept:
        raise InputError("the rota that you gave for the cover has been forgotten", detail="Choose it again.")
    return kept[0]


def _form_page(task: str, question: Question, errors: Errors, status: int = 200) -> Response:
    form = question.form
    return page(
        f"{task}_form.html",
        status,
        task=task,
        form=form,
        errors=errors,
        examples=examples(task),
        files=question.files,
        key=[*key_form.key_rows(form), key_form.KeyRow()],
        kinds=key_form.KINDS,
        demand=[*demand_form.demand_rows(form), demand_form.BLANK],
        demand_columns=demand_form.COLUMNS,
        demand_origin=demand_form.origin(form),
        measures=MEASURES,
        **rule_form.picker_context(),
    )
