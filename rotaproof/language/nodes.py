"""What every node of a rule's tree has in common, and sums of measures."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import ClassVar, TypeVar, dataclass_transform
from weakref import WeakValueDictionary

ENDLESS = 10**12  # stands for "never" and "for ever": more than any real figure or limit
_ONE = Fraction(1)

_T = TypeVar("_T", bound="Node")


class NodeKey:
    """A token that a node shares with all that equal it. It is far quicker to look up in a dict than the node."""


_KEYS: WeakValueDictionary[tuple[object, ...], NodeKey] = WeakValueDictionary()


class Node:
    """A part of a rule's tree. Nodes are equal when they mean the same, however they are worded."""

    _fields: ClassVar[tuple[str, ...]]
    _compared: ClassVar[tuple[str, ...]]

    def parts(self) -> tuple[object, ...]:
        """Return the values of the fields that decide what this node means."""
        return tuple([getattr(self, name) for name in self._compared])

    def walk(self) -> Iterator["Node"]:
        """Yield this node and every node beneath it."""
        pending: list[object] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, Node):
                yield part
                pending.extend(part.parts())
            elif isinstance(part, tuple):
                pending.extend(part)

    @cached_property
    def key(self) -> NodeKey:
        """The token under which results for this node, and for any that equals it, are cached."""
        return _KEYS.setdefault(self._identity, NodeKey())

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return type(self).__name__, *self.parts()

    @cached_property
    def _hash(self) -> int:
        return hash(self._identity)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self._hash == other._hash and self._identity == other._identity

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self.__getstate__().items())})"

    def __getstate__(self) -> dict[str, object]:
        """Return only the fields for pickling, since the cached hash and key hold good only in this process."""
        return {name: getattr(self, name) for name in self._fields}


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def node(cls: type[_T]) -> type[_T]:
    """Make a subclass of `Node` into a frozen dataclass that keeps `Node`'s own equality and hash."""
    made = dataclass(frozen=True, eq=False, repr=False)(cls)
    parts = fields(made)  # type: ignore[arg-type]
    made._fields = tuple(part.name for part in parts)
    made._compared = tuple(part.name for part in parts if part.compare)
    return made


class Unit(StrEnum):
    """The kinds of value that a measure or a limit can have."""

    DURATION = "minutes"
    NUMBER = "count"
    TIME = "time"  # of day, in minutes after midnight
    MONEY = "pounds"


class Measure(Node):
    """Something that has a whole-number value for each interval, such as its length or the work in it."""


@node
class Linear(Node):
    """A constant plus multiples of measures."""

    multiples: tuple[tuple[Measure, Fraction], ...] = ()
    constant: Fraction = Fraction(0)

    @staticmethod
    def of(measure: Measure) -> "Linear":
        """Return the sum that is just this measure."""
        return Linear(((measure, _ONE),))

    @staticmethod
    def number(value: int | Fraction) -> "Linear":
        """Return the sum that is just this constant."""
        return Linear((), Fraction(value))

    def __add__(self, other: "Linear") -> "Linear":
        merged = dict(self.multiples)
        for measure, factor in other.multiples:
            merged[measure] = merged[measure] + factor if measure in merged else factor
        constant = self.constant + other.constant if other.constant else self.constant
        return Linear(tuple(pair for pair in merged.items() if pair[1]), constant)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other * -1

    def __mul__(self, factor: int | Fraction) -> "Linear":
        if factor == 1:
            return self
        multiples = tuple((measure, own * factor) for measure, own in self.multiples if factor)
        return Linear(multiples, self.constant and self.constant * factor)

    @property
    def denominator(self) -> int:
        """The least number that makes every factor whole."""
        return lcm(self.constant.denominator, *(factor.denominator for _, factor in self.multiples))

    @cached_property
    def whole(self) -> tuple[int, tuple[tuple[Measure, int], ...]]:
        """The constant and the terms as integers, for a sum whose `denominator` is 1."""
        return int(self.constant), tuple((measure, int(factor)) for measure, factor in self.multiples)
