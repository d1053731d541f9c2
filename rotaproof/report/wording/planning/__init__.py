"""The sentences of the planning reports, as plain text, shared by the terminal, JSON and HTML."""

from rotaproof.report.wording.planning.changes import change, change_amount, change_cells, entry
from rotaproof.report.wording.planning.new_rotas import (
    DOCTOR_HEADINGS,
    blemishes,
    clash_advice,
    clash_heading,
    clash_lines,
    dated_grid,
    doctor_remarks,
    doctor_rows,
    generation_scope,
    generation_verdict,
)
from rotaproof.report.wording.planning.proofs import family, proof_scope, proof_verdict, safe_overrun, slip_breach
from rotaproof.report.wording.planning.repairs import (
    HOURS_HEADINGS,
    hours_rows,
    repair_remarks,
    repair_scope,
    repair_verdict,
)

__all__ = [
    "DOCTOR_HEADINGS",
    "HOURS_HEADINGS",
    "blemishes",
    "change",
    "change_amount",
    "change_cells",
    "clash_advice",
    "clash_heading",
    "clash_lines",
    "dated_grid",
    "doctor_remarks",
    "doctor_rows",
    "entry",
    "family",
    "generation_scope",
    "generation_verdict",
    "hours_rows",
    "proof_scope",
    "proof_verdict",
    "repair_remarks",
    "repair_scope",
    "repair_verdict",
    "safe_overrun",
    "slip_breach",
]
