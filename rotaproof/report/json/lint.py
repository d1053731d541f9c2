"""The JSON of `lint`."""

from rotaproof.report.json.compare import explanation_json, scope_json, witness_json
from rotaproof.report.json.parts import Files, Json
from rotaproof.report.wording import faults
from rotaproof.report.wording.explanations import why_at_fault
from rotaproof.results.faults import Lint


def lint_json(result: Lint, files: Files) -> Json:
    """Describe what was found about each rule of a set."""
    findings = [
        {
            "kind": each.kind,
            "rule": each.rule or None,
            "because": each.because,
            "message": faults.finding(each, result.rules),
            "scope": scope_json(each.scope) if each.scope else None,
            **explanation_json(each.claim, why_at_fault(each, result.rules)),
            "witness": witness_json(each.witness, files) if each.witness else None,
        }
        for each in result.findings
    ]
    return {
        "verdict": result.verdict,
        "message": faults.answer(result).text,
        "spec": result.rules.name,
        "findings": findings,
    }
