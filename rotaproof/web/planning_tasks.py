"""What a coordinator asks for: a repair, room for overruns, or a new rota. Each needs the solver."""

from datetime import date

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.progress import Progress
from rotaproof.report.html.document import build_report
from rotaproof.rota import Rota
from rotaproof.rota.people import Facts
from rotaproof.rota.times import DAY, to_datetime
from rotaproof.web import demand_form
from rotaproof.web.fields import parse_count, parse_day, parse_length, parsed, time_limit
from rotaproof.web.jobs import Download, Ending, Work
from rotaproof.web.memory import Question, Upload
from rotaproof.web.pages import Errors
from rotaproof.web.rota_tasks import rota_and_rules, with_own_copy
from rotaproof.web.rule_form import chosen_rules


def repairing(upload: Upload, errors: Errors) -> Work | None:
    form = upload.form
    seconds, settled = time_limit(form, errors), parsed(form, "repair.until", parse_day, errors)
    if not (given := rota_and_rules(upload, errors, everybody=True)):
        return None
    source, _, rules = given

    def work(progress: Progress) -> Ending:
        from rotaproof.queries.repair import repair

        result = repair(
            source.rotas,
            rules,
            fair="repair.uneven" not in form,
            pinned=_days_until(source.rotas, settled) if settled else (),
            every_reading="every-reading" in form,
            timeout=seconds,
            progress=progress,
        )
        report = build_report(result, source)
        return with_own_copy(report, upload, source, result.rotas) if result.changes else Ending(report)

    return work


def _days_until(rotas: tuple[Rota, ...], last: date) -> list[date]:
    first, end = min(rota.start for rota in rotas), max(rota.end for rota in rotas)
    return [day for minute in range(first, end, DAY) if (day := to_datetime(minute).date()) <= last]


def allowing_for_overruns(upload: Upload, errors: Errors) -> Work | None:
    form = upload.form
    late, early = (parsed(form, f"overruns.{name}", parse_length, errors) for name in ("late", "early"))
    seconds, most = time_limit(form, errors), parsed(form, "overruns.most", parse_count, errors)
    if not (given := rota_and_rules(upload, errors)):
        return None
    source, _, rules = given

    def work(progress: Progress) -> Ending:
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
        return Ending(build_report(result, source))

    return work


def designing(question: Question, errors: Errors) -> Work | None:
    form = question.form
    demand, rules = demand_form.typed_demand(form, errors), chosen_rules(form, "rules", "your rules", errors)
    first, last = (parsed(form, name, parse_day, errors) for name in ("from", "to"))
    seconds, doctors = time_limit(form, errors), parsed(form, "weeks", parse_count, errors)
    people = parsed(form, "names", _people, errors)
    if (people or last) and not (first and last):
        errors.setdefault("to" if first else "from", InputError("a rota for each doctor needs its first and last days"))
    if not demand or not rules or errors:
        return None

    def work(progress: Progress) -> Ending:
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
            return Ending(build_report(result))
        workbook = to_xlsx(result.rotas or [result.rota], shifts=demand.shifts)
        return Ending(build_report(result), (Download("Save the workbook", "new-rota.xlsx", workbook),))

    return work


def _people(text: str) -> dict[str, Facts]:
    names = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{quoted(name)} is named twice")
    return dict.fromkeys(names, Facts())
