"""The pages that start from rules and not from a rota: design one, compare two sets, find the worst."""

from flask import Blueprint, request
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.readers.limits import MEGABYTE
from rotaproof.web import debate_tasks, demand_form, key_form, planning_tasks, rule_form
from rotaproof.web.debate_tasks import MEASURES
from rotaproof.web.examples import example, examples, suggested
from rotaproof.web.fields import Loader, load_files
from rotaproof.web.guard import UPLOAD_BYTES, allow_files
from rotaproof.web.jobs import Form
from rotaproof.web.memory import Question, Upload
from rotaproof.web.pages import Errors, memory, page
from rotaproof.web.starting import Action, start

routes = Blueprint("questions", __name__)
MOST_FILES = 100
_LOADERS: dict[str, Loader] = {
    "key": key_form.load_key,
    "demand": demand_form.load_demand,
    **rule_form.loaders("rules", "a", "b"),
}


@routes.route("/design", methods=["GET", "POST"])
def design() -> Response:
    return _ask(Action("design", "Designing a rota", planning_tasks.designing, searches=True))


@routes.route("/compare", methods=["GET", "POST"])
def compare() -> Response:
    return _ask(Action("compare", "Comparing two sets of rules", debate_tasks.comparing, searches=True))


@routes.route("/worst", methods=["GET", "POST"])
def worst() -> Response:
    return _ask(Action("worst", "Looking for the worst", debate_tasks.finding_the_worst, searches=True))


def _ask(action: Action[Question]) -> Response:
    errors: Errors = {}
    if request.method != "POST":
        earlier = memory().job(request.args.get("after", ""))
        form = earlier.form if earlier else suggested().form()
        return _form_page(action.task, Question(form, memory().folders.get(form.get("folder", "")) or ()), errors)
    allow_files()
    form = example(action.task, request.form["example"]).form() if "example" in request.form else Form(request.form)
    load_files(form, _LOADERS, errors)
    question = Question(form, _own_rotas(form, errors))
    if not rule_form.open_for_editing(form, errors) and form.pop("action", "") != "show":
        personal = bool(question.files or form.get("names"))
        if started := start(action, question, form, errors, personal=personal):
            return started
    return _form_page(action.task, question, errors, 400 if errors else 200)


def _own_rotas(form: Form, errors: Errors) -> tuple[Upload, ...]:
    """Those given before, less any that were ticked to go, and those that come with this request."""
    earlier, leaving = memory().folders.get(token := form.pop("folder", "")), form.poplist("leave-out")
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
        **rule_form.choices_offered(),
    )
