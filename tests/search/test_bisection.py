"""Searching by halving finds what a linear scan finds."""

from itertools import combinations, product

import pytest

from rotaproof.search.bisection import BinarySplitting, Bisection


@pytest.mark.parametrize(("step", "round_up"), list(product((1, 3), (False, True))))
def test_bisection_agrees_with_a_linear_scan(step, round_up):
    for low, last_true, high in combinations(range(-4, 12), 3):
        gap = Bisection(low, high, step, round_up)
        for value in gap:
            assert gap.low < value < gap.high
            if value <= last_true:
                gap.low = value
            else:
                gap.high = value
        assert gap.low == max(value for value in range(low, high, step) if value <= last_true)
        assert last_true < gap.high <= gap.low + step


def test_a_guess_is_tried_first_and_an_end_may_jump_past_the_value_tried():
    gap, tried = Bisection(0, 100, first=1), []
    for value in gap:
        tried.append(value)
        gap.low += 80
    assert tried == [1, 90]


def test_midpoints_round_down_unless_asked_and_an_undecided_value_ends_the_search():
    assert list(Bisection(0, 5)) == [2]
    assert list(Bisection(0, 5, round_up=True)) == [3]


def test_binary_splitting_keeps_exactly_the_items_that_are_needed():
    for size in range(4):
        for needed in map(set, combinations(range(7), size)):
            kept, blocks = set(range(7)), BinarySplitting(range(7))
            for block in blocks:
                if needed.intersection(block):
                    blocks.split(block)
                else:
                    kept -= set(block)
            assert kept == needed
