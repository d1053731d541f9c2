"""Keeps what was entered about each person with that person, as one name after another is chosen.

The hidden field `details-for` names the person whom the form's personal fields describe. When a form arrives with
another name chosen, those details are put aside, and any that were entered for the new name come back. A limit or a
salary that was entered for everybody applies to each person who has none of their own.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from rotaproof.errors import InputError
from rotaproof.language.quantity import MistakeError, literal
from rotaproof.language.ruleset import Limit, RuleSet
from rotaproof.phrases import in_quotes
from rotaproof.web.examples import suggested
from rotaproof.web.forms import people_form
from rotaproof.web.forms.fields import Errors, Form
from rotaproof.web.forms.rule_form import built_in_sets, chosen_rules, limits_named, parse_limit
from rotaproof.web.memory import Details, Upload

EVERYBODY = ""
_NEED_A_NAME = ("own.fraction", "own.days-a-week", "own.days", "note.words")


@cache
def personal_fields() -> dict[str, Limit | None]:
    """Return the name of each field that can describe one person, with its limit if it is in a rule picker."""
    fields: dict[str, Limit | None] = dict.fromkeys((*_NEED_A_NAME, "pay.salary"))
    for set_name, rules in built_in_sets().items():
        for name in suggested().personal_limits:
            for limit in limits_named(rules, name):
                fields[f"rules.{set_name}:{limit.name}"] = fields[f"pay.{set_name}:{limit.name}"] = limit
    return fields


def has_details(upload: Upload) -> bool:
    """Check whether anything personal has been entered, so that choosing another name would change the form."""
    return any(upload.details.values()) or bool(_differences(upload.form, Form()))


def described_person(form: Form, upload: Upload) -> str:
    """Return the person whom a form's personal fields describe. A form that does not say is taken at its word."""
    if "details-for" not in form:
        return _chosen_person(form)
    if form["details-for"]:
        return form["details-for"]
    # After the Back button, a page from before any name was chosen can still hold the last person's details.
    last_person = _chosen_person(upload.form)
    their_fields = _differences(upload.form, _with_details(upload.form, EVERYBODY, upload))
    holds_their_details = any(_meaning(form, name) == _meaning(upload.form, name) for name in their_fields)
    if _is_refresh(form) and not holds_their_details and _chosen_person(form) != last_person:
        return EVERYBODY
    return last_person


def last_form_for(person: str, upload: Upload) -> Form:
    """Return the form that was last sent, with this person's details in place of any other person's."""
    last_person = _chosen_person(upload.form)
    _remember(last_person, upload.form, upload)
    if person == last_person:
        return upload.form
    form = _with_details(upload.form, person, upload)
    if last_person == EVERYBODY:
        _put(form, _details_that_need_a_name(upload.form))
    return form


def for_chosen_person(form: Form, previous: str, upload: Upload, task: str, errors: Errors) -> Form:
    """Return the form with the chosen person's details in place of those of the `previous` person.

    `page.js` refreshes the form as soon as the name changes. If a button was pressed instead, the user has not seen the
    exchange, and so the form is sent back with an error. A value changed along with the name is then the new person's.
    """
    person = _chosen_person(form)
    if person == previous:
        return form
    is_refresh = _is_refresh(form)
    shown = last_form_for(previous, upload)
    for_new_person: Details = {}
    changed = {name: texts for name, texts in _differences(form, shown).items() if name in form}
    if not is_refresh and previous == _chosen_person(upload.form):
        for_new_person |= changed
    if previous == EVERYBODY:  # details with no name belong to the first name picked, but limits stay everybody's
        for_new_person |= {name: texts for name, texts in changed.items() if not personal_fields()[name]}
        for_new_person |= _details_that_need_a_name(form)
    as_previous = form.copy()
    _put(as_previous, {name: shown.getlist(name) for name in for_new_person})
    _remember(previous, as_previous, upload)

    exchanged = _with_details(form, person, upload)
    _put(exchanged, for_new_person)
    if any(_is_on_tab(name, task) for name in _differences(exchanged, form)):
        notice = _notice(previous, person, upload)
        if is_refresh:
            exchanged["details-notice"] = notice
        else:
            errors["person"] = InputError(notice, detail="Check the form, and then go on.")
    return exchanged


def people_with_details(upload: Upload, names: Sequence[str]) -> list[str]:
    """Return those of the names for whom a limit or a fact has been remembered that could change a verdict."""
    in_use = ("own.", *(f"rules.{set_name}:" for set_name in upload.form.getlist("rules")))
    return [name for name in names if any(field.startswith(in_use) for field in upload.details.get(name, {}))]


def with_each_persons_details(upload: Upload, names: Sequence[str], errors: Errors) -> Upload:
    """Return the upload with everybody's limits in the rules, and each person's own details in the table of people.

    This is for a report on several people, each of whom must meet the same limits as in a check of their rota alone.
    A form that does not say whom its details describe gives its limits to everybody.
    """
    form = upload.form
    if "details-for" not in form:
        return upload
    _remember(_chosen_person(form), form, upload)
    people = people_with_details(upload, names)
    if not people:
        return upload
    shared, for_everybody = form.copy(), _with_details(form, EVERYBODY, upload)
    _put(shared, {name: for_everybody.getlist(name) for name in personal_fields() if name.startswith("rules.")})
    shared_rules = _rules_for(EVERYBODY, upload, errors)
    for person in people:
        their_rules = _rules_for(person, upload, errors)
        if shared_rules and their_rules:
            limits = {limit.name: limit.text for limit in their_rules.limits if limit not in shared_rules.limits}
            facts = people_form.own_facts(Form(upload.details[person]))
            people_form.add_to_row(shared, person, shared_rules, limits, facts)
    return upload if errors else replace(upload, form=shared)


def _rules_for(person: str, upload: Upload, errors: Errors) -> RuleSet | None:
    """Return the rules with one person's limits, and add any mistakes in that person's details to `errors`."""
    form, mistakes = _with_details(upload.form, person, upload), Errors()
    rules = chosen_rules(form, "rules", "your rules", mistakes)
    people_form.people_text(form, person, rules, mistakes)
    for field, mistake in mistakes.items():
        if form.getlist(field) == upload.form.getlist(field):
            errors[field] = mistake
        else:  # the field is showing somebody else's value
            owner = person if field in upload.details.get(person, {}) else EVERYBODY
            cause = f"there is a mistake in the details that you entered for {owner or in_quotes('Everybody')}"
            errors.setdefault("person", InputError(cause, detail="Pick that name to correct it."))
    return rules


def refuse_to_edit_own_limits(form: Form, upload: Upload, names: Sequence[str], errors: Errors) -> None:
    """Stop one person's limits from being written into the text of the rules, where they would apply to the next.

    A colleague's limits stop the editing too, because they would be lost.
    """
    person, side = _chosen_person(form), form["edit"].partition(".")[0]
    for colleague in names:
        details = upload.details.get(colleague, {})
        if colleague != person and any(name.startswith(f"{form['edit']}:") for name in details):
            errors[side] = InputError(
                f"you changed a limit for {colleague} alone, and the text of the rules cannot keep it",
                detail="Pick that name and put the limit back. You can then edit the text.",
            )
    if person == EVERYBODY:
        return
    for_everybody = _with_details(form, EVERYBODY, upload)
    for name in _differences(form, for_everybody):
        limit = personal_fields()[name]
        if limit and name.startswith(f"{form['edit']}:"):
            errors[name] = InputError(
                f"this value is for {person} alone, but the text of the rules applies to everybody",
                detail=f"Put it back to {for_everybody.get(name, limit.text)}. You can then change it in the text.",
            )


def _details_that_need_a_name(form: Form) -> Details:
    return {name: form.getlist(name) for name in _NEED_A_NAME if _entered(form, name)}


def _is_refresh(form: Form) -> bool:
    """Check whether a form was sent by the page's script, and not by a button."""
    return "action" not in form and "edit" not in form


def _is_on_tab(field: str, task: str) -> bool:
    return field.partition(".")[0] in ("own", "rules", task)


def _notice(previous: str, person: str, upload: Upload) -> str:
    sentences = []
    if previous != EVERYBODY and upload.details.get(previous):
        sentences.append(f"The details about {previous} have been put aside, and apply to that person alone.")
    if upload.details.get(person):
        sentences.append(f"The details that you entered for {person or in_quotes('Everybody')} are back on the form.")
    return " ".join(sentences) or "The personal details on the form have changed with the name."


def _remember(person: str, form: Form, upload: Upload) -> None:
    """Keep the ways in which a person's details differ from those for everybody."""
    if person == EVERYBODY:
        entered = _differences(form, Form())
        upload.details[person] = {name: texts for name, texts in entered.items() if name not in _NEED_A_NAME}
    else:
        upload.details[person] = _differences(form, _with_details(form, EVERYBODY, upload))


def _with_details(form: Form, person: str, upload: Upload) -> Form:
    """Return a copy of a form whose personal fields hold what has been remembered for a person."""
    changed = form.copy()
    _put(changed, {name: [] for name in personal_fields()})
    _put(changed, upload.details.get(EVERYBODY, {}) | upload.details.get(person, {}))
    return changed


def _put(form: Form, details: Details) -> None:
    for name, texts in details.items():
        form.poplist(name)
        if texts:
            form.setlist(name, texts)


def _differences(form: Form, other: Form) -> Details:
    """Return the personal fields of a form that mean something else in the other form."""
    return {name: form.getlist(name) for name in personal_fields() if _meaning(form, name) != _meaning(other, name)}


def _meaning(form: Form, name: str) -> object:
    """Return a field's content in a form that can be compared, so that 1 and 100% are the same."""
    limit = personal_fields()[name]
    if limit is None:
        return _entered(form, name)
    if name not in form and name.startswith("pay."):
        return None  # it follows the rules' own limit, whatever that is
    if form.get(name, limit.text) == limit.text:
        return limit.value
    with suppress(InputError, MistakeError):
        return literal(parse_limit(limit, _entered(form, name))).value.constant
    return _entered(form, name)


def _entered(form: Form, name: str) -> str:
    """Return a field's text without regard to spaces and line endings, which a browser may change."""
    return " ".join(" ".join(form.getlist(name)).split())


def _chosen_person(form: Form) -> str:
    return form.get("person", "").strip()
