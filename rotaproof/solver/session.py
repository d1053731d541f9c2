"""An incremental session with the solver, about one set of formulas."""

import re
from collections.abc import Iterable, Sequence

from rotaproof.errors import InternalError
from rotaproof.solver.deadline import OutOfTimeError
from rotaproof.solver.expressions import Bool, Formula, Model, Operation
from rotaproof.solver.interface import NoModel, Solver
from rotaproof.solver.smtlib import Printer, text

_VALUE = re.compile(r"\(\s*(\w+)\s+(true|false|\d+|\(- \d+\))\s*\)")


class Session:
    """A set of formulas that can be added to, and checked, any number of times.

    With `boolean`, Z3's SAT engine is used for as long as no formula holds arithmetic. `options` are Z3's own, each a
    name and a value with a space between, and they apply to this session alone.

    >>> from rotaproof.solver.deadline import Deadline
    >>> from rotaproof.solver.factory import FormulaFactory
    >>> from rotaproof.solver.in_process import InProcessSolver
    >>> factory, session = FormulaFactory(), Session(InProcessSolver(Deadline(60)))
    >>> hours = factory.integer("hours", 0, 13)
    >>> session.add([factory.less(12, hours)])
    >>> session.decide().value(hours)
    13
    >>> session.check(assuming=[factory.at_most(hours, 10)])
    <NoModel.UNSAT: 'unsat'>
    >>> session.close()
    """

    def __init__(self, solver: Solver, *, boolean: bool = False, options: Sequence[str] = ()) -> None:
        self._solver = solver
        self._boolean = boolean
        self._options = ["=".join(option.split()) for option in options]
        self._printer = Printer(standard=False, macros=boolean)
        self._lines: list[str] = []
        self._sent = 0
        self._number = 0
        self._switches: dict[Formula, str] = {}
        self._assumed: list[Formula] = []

    def add(self, formulas: Iterable[Bool]) -> None:
        """Assert formulas for the rest of the session. They are sent to the solver at the next check."""
        self._lines += self._printer.assertions(list(formulas))

    def check(self, assuming: Iterable[Bool] = (), effort: int | None = None) -> Model | NoModel:
        """Return a model of the formulas and of the assumptions, or the reason why there is none.

        `effort` is a limit in Z3's own steps, not seconds, so the same question gets the same answer on any machine.
        """
        assumptions = [each for each in assuming if each is not True]
        self._assumed = [each for each in assumptions if isinstance(each, Formula)]
        if len(self._assumed) < len(assumptions):
            self._assumed = []
            return NoModel.UNSAT
        for formula in self._assumed:
            if formula not in self._switches:
                switch = self._switches[formula] = f"assume{formula.id}"
                self._lines += self._printer.definitions((formula,))
                self._lines.append(f"(declare-const {switch} Bool) (assert (=> {switch} {text(formula)}))")
        switches = " ".join(self._switches[each] for each in self._assumed)
        if answer := self._ask(" ".join(self._pending())):
            raise InternalError(f"the solver refused a formula: {answer[:300]}")
        return self._solver.check(self._number, switches, effort) or self._model()

    def decide(self, assuming: Iterable[Bool] = ()) -> Model | None:
        """Return a model, or None if there is none. If the solver gives up, raise OutOfTimeError to end the search."""
        answer = self.check(assuming)
        if answer is NoModel.UNKNOWN:
            raise OutOfTimeError
        if answer is NoModel.UNSAT:
            return None
        return answer

    def core(self) -> list[Formula]:
        """Return an unsat core of the last check: assumptions that are enough to make it unsat.

        It need not be minimal.
        """
        reply = self._ask("(get-unsat-core)") if self._assumed else "()"
        named = set(reply[1:-1].split())
        # Read as an empty core, an error would say that nothing is needed: a proof from no premises.
        if reply[:1] + reply[-1:] != "()" or not named <= {self._switches[each] for each in self._assumed}:
            raise InternalError(f"the solver gave no unsat core: {reply[:300]}")
        return [each for each in self._assumed if self._switches[each] in named]

    def close(self) -> None:
        """Free the solver's copy of the formulas. A later check sends them all again."""
        if self._number:
            self._solver.forget(self._number)
        self._number = self._sent = 0

    def _pending(self) -> list[str]:
        """Return the lines that the solver has not had yet. It starts afresh if the SAT engine will no longer do."""
        if self._boolean and self._printer.arithmetic:
            self._boolean = False
            self.close()
        opening = []
        if not self._number:
            self._number = next(self._solver.session_numbers)
            if self._options:
                self._solver.configure(self._number, self._options)
            opening = ["(set-option :produce-unsat-cores true)"]
            if self._boolean:
                opening.append("(set-logic QF_FD)")
        lines, self._sent = self._lines[self._sent :], len(self._lines)
        return [*opening, *lines]

    def _ask(self, request: str) -> str:
        self._solver.deadline.tick()
        return self._solver.ask(self._number, request)

    def _model(self) -> Model:
        variables = {operation.name: operation for operation in self._printer.variables}
        answer = self._ask(f"(get-value ({' '.join(variables)}))") if variables else ""
        values: dict[Operation, int] = {}
        for name, value in _VALUE.findall(answer):
            if value in ("true", "false"):
                values[variables[name]] = value == "true"
            else:  # a negative number is written as (- 5)
                values[variables[name]] = int(value.strip("()").replace(" ", ""))
        if len(values) != len(variables):
            raise InternalError(f"the solver's model could not be read: {answer[:300]}")
        return Model(values)
