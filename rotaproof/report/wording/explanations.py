"""Explains a proof in a few sentences."""

from collections.abc import Iterator

from rotaproof.phrases import in_quotes
from rotaproof.results.claims import Claim, Reasoning


def explanation(claim: Claim | None) -> list[str]:
    """Say why a claim holds. The list is empty if it was not proved, or needed no argument."""
    argued = [proof for proof in claim.proofs if proof.reasoning] if claim else []
    if not argued:
        return []
    first, *later = argued
    sentences: list[str] = []
    for step in first.reasoning:
        sentences += [*_grounds(step), *_conclusion(step)]
    for proof in later:
        further = [sentence for step in proof.reasoning for sentence in _grounds(step) if sentence not in sentences]
        if further:
            sentences += ["The same goes for a rota that repeats, given this too:", *further]
        else:
            sentences.append("The same goes for a rota that repeats.")
    return list(dict.fromkeys(sentences))


def _grounds(step: Reasoning) -> Iterator[str]:
    for name, title in step.needs:
        yield f"Take the rule {in_quotes(title.rstrip('.') or name)}."
    yield from step.sums
    if not step.sums_suffice:
        yield from (lemma.reason for lemma in step.lemmas if not lemma.routine)


def _conclusion(step: Reasoning) -> Iterator[str]:
    if step.tried_shifts:
        yield (
            f"The computer then went through every way of placing shifts in and around {step.subject}, to the minute, "
            "and found no exception. That part is too long to follow by hand."
        )
    elif not step.sums_suffice:
        yield f"It follows that {step.subject} cannot be a breach, however the shifts are placed."
