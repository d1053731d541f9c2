"""The queries behind a verdict are standard SMT-LIB, and another solver answers them as Z3 did."""

import cvc5
import pytest

from rotaproof.language import parse_rules
from rotaproof.queries.compare import compare
from rotaproof.queries.lint import lint
from rotaproof.queries.worst import worst
from rotaproof.rota.times import DAY

pytestmark = pytest.mark.usefixtures("verdicts_only")


def cvc5_answer(text):
    factory = cvc5.TermManager()
    solver, symbols = cvc5.Solver(factory), cvc5.SymbolManager(factory)
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "query")
    answers = []
    while not (command := parser.nextCommand()).isNull():
        answers.append(command.invoke(solver, symbols).strip())
    return "".join(answers)


def assert_confirmed(queries, answer="unsat"):
    chosen = [query for query in queries if query.answer == answer]
    assert chosen
    assert len({query.name for query in queries}) == len(queries)
    for query in chosen:
        assert cvc5_answer(query.text) == answer, query.name


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("new-deal:max-stretch=288h", "new-deal:consecutive-days=customary"),
        ("new-deal:consecutive-days=days-touched", "new-deal:consecutive-days=customary"),
        ("new-deal:breaks=separate", "new-deal"),
        ("england", "england-2016"),
        ("england:weekends=no-two-running", "england"),
        ("wtr:daily-rest=between-shifts", "wtr"),
        ("wtr:weekly-rest=week", "wtr"),
    ],
)
def test_proofs_of_comparisons(a, b):
    assert_confirmed(compare(a, b, smtlib=True).a_implies_b.queries)


def test_the_query_behind_a_witness():
    result = compare("england:only=nights+rest", "england:only=nights+rest,max-nights=3", smtlib=True)
    assert_confirmed(result.a_implies_b.queries, "sat")


def test_proofs_of_the_worst():
    assert_confirmed(worst("duty", "new-deal", within=3 * DAY, smtlib=True).queries)


def test_a_contradiction():
    assert_confirmed(lint("new-deal:max-shift=0h", smtlib=True).queries)


def test_a_users_words_stay_in_comments():
    text = 'format 1\nrule short "(assert false)"\n  every shift: length <= {}h\n'
    a, b = (parse_rules(text.format(hours), "x\n(assert false)") for hours in (8, 9))
    for query in compare(a, b, smtlib=True).b_implies_a.queries:
        assert "(assert false)" not in query.text.splitlines()
        assert cvc5_answer(query.text) == "sat"
