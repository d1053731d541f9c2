"""A value under every interpretation, kept small by forgetting each choice that makes no difference to it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Generic, TypeVar

from rotaproof.results.checking import Choices

Picks = Mapping[str, str]  # for each choice, the option that is taken
_T = TypeVar("_T")


class Outcomes(Generic[_T]):
    """A table of one value, with a row for each way to make the choices that matter to it.

    >>> options = {"week": ["rolling", "calendar"], "night": ["short", "long"]}
    >>> passes = Outcomes(options, ["week", "night"], lambda picks: picks["week"] == "calendar")
    >>> passes.in_force, passes.names
    (False, ['week'])
    >>> list(passes.others())
    [((('week', 'calendar'),), True)]
    """

    def __init__(
        self, options: Mapping[str, Sequence[str]], names: Iterable[str], work_out: Callable[[Picks], _T]
    ) -> None:
        """Fill in the table. `names` are the choices that can matter. The first of each one's `options` is in force."""
        self.names = list(dict.fromkeys(names))
        every_way = product(*(options[name] for name in self.names))
        self._values = {each: work_out(dict(zip(self.names, each, strict=True))) for each in every_way}
        for index in reversed(range(len(self.names))):
            fewer: dict[tuple[str, ...], _T] = {}
            rows = ((picks[:index] + picks[index + 1 :], value) for picks, value in self._values.items())
            if all(fewer.setdefault(others, value) == value for others, value in rows):
                self._values = fewer
                del self.names[index]

    @property
    def in_force(self) -> _T:
        """The value when every choice is the one in force."""
        return next(iter(self._values.values()))

    def under(self, picks: Picks) -> _T:
        """Return the value when the choices are made in this way."""
        return self._values[tuple([picks[name] for name in self.names])]

    def others(self) -> Iterator[tuple[Choices, _T]]:
        """Yield each way to get another value, as the choices that differ from those in force."""
        usual, in_force = next(iter(self._values.items()))
        for picks, value in self._values.items():
            if value != in_force:
                choices = zip(self.names, picks, usual, strict=True)
                yield tuple((name, pick) for name, pick, own in choices if pick != own), value
