"""Faults in a set of rules."""

from rotaproof.report import wording
from rotaproof.report.json.compare import explanation_json, scope_json, witness_json
from rotaproof.report.json.parts import Files, Json
from rotaproof.results.faults import Lint


def lint_json(result: Lint, files: Files) -> Json:
    findings = [
        {
            "kind": each.kind,
            "rule": each.rule or None,
            "because": each.because,
            "message": wording.lint_finding(each, result.rules),
            "scope": scope_json(each.scope) if each.scope else None,
            **explanation_json(each.claim),
            "witness": witness_json(each.witness, files) if each.witness else None,
        }
        for each in result.findings
    ]
    return {"verdict": result.verdict, "message": wording.lint(result), "spec": result.rules.name, "findings": findings}
