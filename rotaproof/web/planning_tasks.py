"""What a rota coordinator can ask for: a repair, room for overruns, or a new rota. Each needs the solver.

Each `prepare_` function checks the form and returns the work to be done, or None if the form cannot be used.
"""

from datetime import date

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.progress import Progress
from rotaproof.report.html.document import build_report
from rotaproof.rota import Rota
from rotaproof.rota.people import Facts
from rotaproof.rota.times import DAY, format_duration, to_datetime
from rotaproof.web.forms import demand_form
from rotaproof.web.forms.fields import Errors, Form, parse_field, time_limit
from rotaproof.web.forms.rule_form import chosen_rules
from rotaproof.web.forms.values import parse_count, parse_day, parse_length
from rotaproof.web.jobs import Download, Outcome, Work
from rotaproof.web.memory import Question, Upload
from rotaproof.web.rota_tasks import rota_and_rules, with_changed_file


def prepare_repair(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to find the fewest changes that make the rota comply, and to offer a copy of the file with them."""
    form = upload.form
    seconds, last_fixed_day = time_limit(form, errors), parse_field(form, "repair.until", parse_day, errors)
    source, _, rules = rota_and_rules(upload, errors, everybody=True)
    if not source or not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        from rotaproof.queries.repair import repair

        result = repair(
            source.rotas,
            rules,
            fair="repair.uneven" not in form,
            pinned=_days_until(source.rotas, last_fixed_day) if last_fixed_day else (),
            every_reading="every-reading" in form,
            timeout=seconds,
            progress=progress,
        )
        report = build_report(result, source)
        if not result.changes:
            return Outcome(report)
        return with_changed_file(report, upload, source, result.rotas)

    return work


def _days_until(rotas: tuple[Rota, ...], last: date) -> list[date]:
    """Return the days of the rotas up to and including `last`."""
    first, end = min(rota.start for rota in rotas), max(rota.end for rota in rotas)
    days = (to_datetime(minute).date() for minute in range(first, end, DAY))
    return [day for day in days if day <= last]


def prepare_overruns(upload: Upload, errors: Errors) -> Work | None:
    """Prepare to prove that the rota complies when shifts run over, or to find the longest overrun that is safe."""
    form = upload.form
    late = parse_field(form, "overruns.late", _parse_overrun, errors)
    early = parse_field(form, "overruns.early", _parse_overrun, errors)
    most = parse_field(form, "overruns.most", lambda text: parse_count(text, "shifts"), errors)
    seconds = time_limit(form, errors)
    source, _, rules = rota_and_rules(upload, errors)
    if not source or not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        from rotaproof.queries.prove import prove

        result = prove(
            source.rotas,
            rules,
            overrun=late or 0,
            early=early or 0,
            most_slips=most,
            safe_overrun=not late,
            every_reading="every-reading" in form,
            timeout=seconds,
            progress=progress,
        )
        return Outcome(build_report(result, source))

    return work


def _parse_overrun(text: str) -> int:
    from rotaproof.search.planning.slip_search import MAX_SLIP

    minutes = parse_length(text, usual_unit="m")
    if minutes > MAX_SLIP:
        raise InputError(f"Rotaproof can allow for at most {format_duration(MAX_SLIP)}, not {quoted(text)}")
    return minutes


def prepare_design(question: Question, errors: Errors) -> Work | None:
    """Prepare to design a rota that gives the form's cover, and to offer it as a workbook."""
    form = question.form
    demand, rules = demand_form.typed_demand(form, errors), chosen_rules(form, "rules", "your rules", errors)
    seconds, doctors = time_limit(form, errors), parse_field(form, "weeks", demand_form.parse_doctors, errors)
    people = parse_field(form, "names", _parse_names, errors)
    if people and doctors and len(people) > doctors:
        errors["weeks"] = InputError(f"you have named {len(people):,} doctors below, which is more than {doctors}")
    first, last = _first_and_last_days(form, errors, are_needed=bool(people))
    if not demand or not rules or errors:
        return None

    def work(progress: Progress) -> Outcome:
        from rotaproof.queries.generate import DEFAULT_START, generate
        from rotaproof.writers import to_xlsx

        result = generate(
            demand,
            rules,
            weeks=doctors,
            fewest=not (doctors or people),
            start=first or DEFAULT_START,
            end=last,
            people=people,
            every_reading="every-reading" in form,
            timeout=seconds,
            progress=progress,
        )
        if not result.rota:
            return Outcome(build_report(result))
        workbook = to_xlsx(result.rotas or [result.rota], shifts=demand.shifts)
        return Outcome(build_report(result), (Download("Save the workbook", "new-rota.xlsx", workbook),))

    return work


def _first_and_last_days(form: Form, errors: Errors, *, are_needed: bool) -> tuple[date | None, date | None]:
    """Return the dates of a new rota. A first day may be given alone, unless both days `are_needed`."""
    first, last = parse_field(form, "from", parse_day, errors), parse_field(form, "to", parse_day, errors)
    if first and last:
        from rotaproof.queries.generate import MAX_DATED_DAYS

        if last < first:
            errors["to"] = InputError("the last day is before the first day")
        elif (last - first).days >= MAX_DATED_DAYS:
            errors["to"] = InputError(f"a rota with dates can last at most {MAX_DATED_DAYS} days")
    elif are_needed or last:
        missing = "to" if first else "from"
        errors.setdefault(missing, InputError("a rota for each doctor needs its first and last days"))
    return first, last


def _parse_names(text: str) -> dict[str, Facts]:
    names = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{quoted(name)} is named twice")
    return dict.fromkeys(names, Facts())
