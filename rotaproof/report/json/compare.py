"""The JSON of `compare`, with `--rank` and `--tipping`."""

from itertools import combinations

from rotaproof.report.json.impact import impact_json
from rotaproof.report.json.parts import Files, Json, breach_json, cover_json, number, rota_json, rule_json
from rotaproof.report.wording import comparisons, rankings, witnesses
from rotaproof.report.wording.explanations import why_it_follows
from rotaproof.report.wording.titles import Side, sides
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Comparison, Direction, Ranking, Staffing, TippingPoint, Witness
from rotaproof.results.scope import ClaimScope


def comparison_json(result: Comparison, files: Files) -> Json:
    """Describe a comparison of two sets of rules."""
    a, b = sides(result.a, result.b)
    document: Json = {
        "relation": result.relation,
        "message": comparisons.answer(result).text,
        "a": result.a.name,
        "b": result.b.name,
        "a_implies_b": direction_json(result.a_implies_b, a, b, files),
        "b_implies_a": direction_json(result.b_implies_a, b, a, files),
        "left_out": result.wider,
        "could_matter": result.could_matter,
    }
    if result.staffing:
        document |= _staffing_json(result, result.staffing)
        document["cover"] = cover_json(result.staffing.demand)
    if result.impact:
        document["impact"] = impact_json(result.impact)
    return document


def _staffing_json(result: Comparison, staffing: Staffing) -> Json:
    """Describe the department that a comparison was made in. A number under `doctors` is proved to be the fewest."""
    if not staffing.fewest:
        return {"weeks": staffing.weeks}
    fewest = dict(zip("ab", staffing.fewest, strict=True))
    return {
        "weeks": staffing.weeks,
        "doctors": {side: each.weeks if each.status == "optimal" else None for side, each in fewest.items()},
        "doctors_message": comparisons.doctors_needed(result),
    }


def ranking_json(result: Ranking, files: Files) -> Json:
    """Describe a ranking, with a comparison for each pair of readings."""
    named = rankings.numbered_readings(result)
    pairs = [
        {
            "a": one,
            "b": other,
            "relation": result.relation(one, other),
            "a_implies_b": direction_json(result.implies[one, other], named[one], named[other], files),
            "b_implies_a": direction_json(result.implies[other, one], named[other], named[one], files),
        }
        for one, other in combinations(result.readings, 2)
    ]
    return {
        "message": rankings.ranking_answer(result).text,
        "spec": result.rules.name,
        "rule": result.name,
        "readings": result.readings,
        "pairs": pairs,
    }


def tipping_json(result: TippingPoint, files: Files) -> Json:
    """Describe a tipping point, with the comparison on either side of it."""
    a, b = sides(result.a, result.b)
    return {
        "status": result.status,
        "message": rankings.tipping_answer(result).text,
        "a": result.a.name,
        "b": result.b.name,
        "limit": result.limit,
        "unit": result.unit.value,
        "one_way": result.one_way,
        "searched": [number(end) for end in result.searched],
        "step": number(result.step),
        "value": number(result.value),
        "at_value": direction_json(result.holds, a, b, files) if result.holds else None,
        "beyond": number(result.beyond),
        "at_beyond": direction_json(result.fails, a, b, files) if result.fails else None,
    }


def direction_json(direction: Direction, given: Side, asked: Side, files: Files) -> Json:
    """Describe whether every rota that meets one side meets the other, rule by rule."""
    findings = [
        {
            "rule": each.rule,
            "status": each.status,
            "shared": each.shared,
            "needs": each.needs,
            **explanation_json(each.claim, why_it_follows(each, given, asked)),
        }
        for each in direction.findings
    ]
    return {
        "status": direction.status,
        "scope": scope_json(direction.scope),
        "needs": direction.needs,
        "no_duty": direction.no_duty,
        "rules": findings,
        "witnesses": [witness_json(witness, files) for witness in direction.witnesses],
        "more_witnesses": [witness_json(witness, files) for witness in direction.more_witnesses],
        "understaffed": direction.understaffed,
    }


def explanation_json(claim: Claim | None, explanation: list[str]) -> Json:
    """Give a proof's explanation, and the names of the lemmas that it uses."""
    steps = [step for proof in claim.proofs for step in proof.reasoning] if claim else []
    lemmas = dict.fromkeys(lemma.name for step in steps for lemma in step.lemmas)
    return {"explanation": explanation, "lemmas": list(lemmas)}


def witness_json(witness: Witness, files: Files) -> Json:
    """Describe a rota that meets one side and breaks the other."""
    return {
        "breaks": witness.breaks,
        "grade": witness.grade,
        "grade_message": witnesses.grade(witness),
        "no_workable": [scope_json(scope) for scope in witness.no_workable],
        "breach": breach_json(witness.breach),
        "counterpart": rule_json(witness.counterpart) if witness.counterpart else None,
        **rota_json(witness.rota, files),
    }


def scope_json(scope: ClaimScope) -> Json:
    """Describe the rotas that an answer covers. A bound that is null is no bound."""
    among = scope.among
    return {
        "days": scope.days,
        "shifts_a_day": scope.shifts_a_day or (1 if among.shifts else None),
        "leave": among.leave,
        "on_call": among.on_call,
        "repeats": among.repeats,
        "kinds": scope.kinds,
        "doctors": scope.doctors,
        "guard": scope.guard or None,
        "shifts": [shift.times for shift in among.shifts] or None,
        "text": scope.text,
    }
