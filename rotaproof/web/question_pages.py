"""The pages that start from rules and not from a rota: design one, compare two sets, find the worst."""

from flask import Blueprint, request
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.readers.limits import MEGABYTE
from rotaproof.web import comparison_tasks, planning_tasks
from rotaproof.web.comparison_tasks import MEASURES
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.forms import demand_form, key_form, rule_form
from rotaproof.web.forms.fields import Errors, Form, Loader, load_files
from rotaproof.web.guard import UPLOAD_BYTES, allow_files
from rotaproof.web.memory import Question, Upload
from rotaproof.web.pages import memory, page
from rotaproof.web.starting import Action, start_job

routes = Blueprint("questions", __name__)
MOST_FILES = 100
_LOADERS: dict[str, Loader] = {
    "key": key_form.load_key,
    "demand": demand_form.load_demand,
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
    if not rule_form.open_for_editing(form, errors) and form.pop("action", "") != "show":
        personal = bool(question.files or form.get("names"))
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
        measures=MEASURES,
        **rule_form.picker_context(),
    )
