"""A department's rota as it was written, with everything that says how to take it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rotaproof.checking.personal_rules import PersonalRules
from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.readers import RotaFile
from rotaproof.rota import Rota
from rotaproof.rota.days import Days
from rotaproof.rota.written import WrittenRota


@dataclass(frozen=True)
class DepartmentRota:
    """Everybody's cells, the options that their file was read with, and the rules that they are held to.

    Each of the `rotas` carries the cells that it came from (see `WrittenRota`), with that person's period, zone, facts
    and conventions. A change gives a new value and leaves this one alone. `judge` turns either into verdicts.
    """

    rotas: tuple[Rota, ...]
    rules: RuleSet
    every_reading: bool = False  # a rota must comply under every interpretation
    source: RotaFile | None = None  # the file, if the rotas came from one: its keys, and the map and options given

    @staticmethod
    def of(given: RotaFile | Rota | Iterable[Rota], rules: RuleSet, *, every_reading: bool = False) -> "DepartmentRota":
        """Gather a file, one rota or several with their rules. Raise InputError if an empty list is given."""
        if isinstance(given, RotaFile):
            return DepartmentRota(given.rotas, rules, every_reading, given)
        rotas = (given,) if isinstance(given, Rota) else tuple(given)
        if not rotas:
            raise InputError("there is no rota to look at")
        return DepartmentRota(rotas, rules, every_reading)

    @cached_property
    def personal(self) -> PersonalRules:
        """The rules as they apply to each person, with that person's own limits and readings."""
        return PersonalRules(self.rules)

    def written(self, person: int) -> WrittenRota:
        """Return the cells of the person at this place among the `rotas`."""
        return WrittenRota.of(self.rotas[person])

    def with_changes(self, changes: Mapping[int, Days]) -> "DepartmentRota":
        """Return the rota with other entries in some cells. `changes` has the days for each person's place."""
        rotas = list(self.rotas)
        for person in range(len(rotas)):
            if days := changes.get(person):
                rotas[person] = self.written(person).with_days(days).rota()
        return self.with_rotas(rotas)

    def with_rotas(self, rotas: Iterable[Rota], source: RotaFile | None = None) -> "DepartmentRota":
        """Return other rotas, from this file or another, that are held to the same rules."""
        rotas, source = tuple(rotas), source or self.source
        other = replace(self, rotas=rotas, source=source and replace(source, rotas=rotas))
        vars(other)["personal"] = self.personal  # loading each person's rules again would be slow
        return other
