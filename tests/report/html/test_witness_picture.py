"""docs/witness.svg. To draw it afresh, run: python -m tests.report.html.test_witness_picture"""

from pathlib import Path
from xml.etree import ElementTree

from rotaproof.language import load_rules
from rotaproof.queries.compare import compare
from rotaproof.readers import read_bytes
from rotaproof.report.html import witness_svg
from rotaproof.search.implication.replay import replayed
from tests.report.html.parsing import CUSTOMARY, FORMAL, MARKUP, fourteen_days

PICTURE = Path(__file__).parents[3] / "docs" / "witness.svg"
SIDES = ("the formal reading", "the customary reading")


def test_the_picture_is_of_a_real_witness_as_it_would_be_drawn_today():
    """Which witness the solver finds may change with its version, so the picture carries its own rota."""
    picture = PICTURE.read_text("utf-8")
    (drawn,) = read_bytes(ElementTree.fromstring(picture).findtext("{*}metadata").encode(), "witness.csv").rotas
    meets, breaks = (load_rules(spec).binding for spec in (FORMAL, CUSTOMARY))
    (rule,) = (each for each in breaks if each.name == "consecutive-days")
    witness = replayed(drawn, rule, rule.clauses, meets, breaks)
    assert witness.grade == "workable"
    assert picture == witness_svg(witness, *SIDES)


def test_markup_stays_text():
    witness = fourteen_days()
    root = ElementTree.fromstring(witness_svg(witness, MARKUP, "B\x01"))
    assert root.findtext("{*}title").startswith(f"Allowed by {MARKUP}")
    assert not root.findall(".//{*}script")


if __name__ == "__main__":
    PICTURE.write_text(witness_svg(compare(FORMAL, CUSTOMARY).a_implies_b.witnesses[0], *SIDES), "utf-8", newline="\n")
