"""The reports of `compare --rank` and `compare --tipping`."""

from collections.abc import Iterator

from rotaproof.phrases import capitalised
from rotaproof.report.blocks import Block, Code, Fold, Paragraph, Phrase, Section, Table, on_page
from rotaproof.report.content.definitions import side_by_side
from rotaproof.report.content.parts import SavedRotas, headline
from rotaproof.report.content.rules import examples
from rotaproof.report.wording import comparisons, rankings
from rotaproof.report.wording.titles import Side, limit_title, sides
from rotaproof.results.comparing import Direction, Ranking, TippingPoint

_KEY_TO_THE_TABLE = (
    "Each cell says whether the row's reading is stricter or looser than the column's. "
    "“Neither” means that each of them allows a rota that the other forbids."
)


def ranking_blocks(result: Ranking, saved: SavedRotas | None = None) -> Iterator[Block]:
    """Yield the report on every reading of one rule against every other."""
    saved = saved or {}
    numbered, directions = rankings.numbered_readings(result), list(result.implies.values())
    is_settled = all(direction.status in ("proved", "refuted") for direction in directions)
    yield headline(rankings.ranking_answer(result), "strong" if is_settled else "undecided")
    rows = [
        (Phrase(capitalised(side.name)), *(_relation(result, first, second) for second in numbered))
        for first, side in numbered.items()
    ]
    headings = ("Compared with", *(side.name for side in numbered.values()))
    table: list[Block] = [
        Table("Readings by readings", headings, rows, "figures"),
        Paragraph(_KEY_TO_THE_TABLE, "soft"),
    ]
    yield Section("Each reading against the others", table)
    pairs = [(direction, numbered[first], numbered[second]) for (first, second), direction in result.implies.items()]
    first_difference = next((direction for direction in directions if direction.witnesses), None)
    folds = (
        Fold(
            comparisons.direction(direction, given, asked),
            _evidence(direction, given, asked, saved),
            option=None if direction is first_difference else "all",
            printed=True,
        )
        for direction, given, asked in pairs
    )
    yield Section("Pair by pair", folds)
    yield from examples.scopes(directions)
    yield examples.proof_fold(block for pair in pairs for block in examples.proofs(*pair))
    yield from examples.about_examples(directions, saved, shown=int(first_difference is not None))
    texts = {reading.name: reading.text for reading in result.rules.choices[result.name].readings}
    formal = [Section(capitalised(side.name), [Code(texts[name])]) for name, side in numbered.items()]
    yield on_page(Fold("The formal text of each reading", formal))


def _relation(result: Ranking, first: str, second: str) -> Phrase:
    if first == second:
        return Phrase("-", "soft")
    both = (result.implies[first, second], result.implies[second, first])
    if any(direction.no_duty for direction in both):
        return Phrase("nothing to compare")
    is_bounded = any(direction.status == "bounded" for direction in both)
    relation = result.relation(first, second)
    return Phrase(
        "neither" if relation == "incomparable" else relation, note="for some rotas only" if is_bounded else ""
    )


def _evidence(direction: Direction, given: Side, asked: Side, saved: SavedRotas) -> Iterator[Block]:
    if direction.status == "refuted":
        yield from examples.examples(direction, given, asked, saved)
    else:
        yield from examples.direction_findings(direction, given, asked)
        yield from examples.scopes([direction])


def tipping_blocks(result: TippingPoint, saved: SavedRotas | None = None) -> Iterator[Block]:
    """Yield the report on the value of a limit at which one set of rules starts to guarantee another."""
    saved = saved or {}
    a, b = sides(result.a, result.b)
    is_settled = result.status != "undecided" and not (result.holds and result.holds.status == "bounded")
    yield headline(rankings.tipping_answer(result), "strong" if is_settled else "undecided")
    limit, directions = limit_title(result.a, result.limit), []
    for direction, value in ((result.holds, result.value), (result.fails, result.beyond)):
        if direction is None:
            continue
        directions.append(direction)
        title = "At the value tried" if value is None else f"With {limit} at {rankings.limit_value(result, value)}"
        blocks = [
            *examples.direction_findings(direction, a, b),
            *examples.examples(direction, a, b, saved),
            examples.proof_fold(examples.proofs(direction, a, b)),
        ]
        yield Section(title, blocks)
    lowest, highest = (rankings.limit_value(result, end) for end in sorted(result.searched))
    yield Paragraph(f"The search tried values of {limit} from {lowest} to {highest}.", "soft")
    yield from examples.scopes(directions)
    yield from examples.about_examples(directions, saved, sum(bool(each.witnesses) for each in directions))
    yield on_page(side_by_side(a, b))
