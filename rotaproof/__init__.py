"""Check, prove and compare doctors' rotas against working-hours rules.

Each name is loaded when it is first used, so importing this package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rotaproof.errors import InputError as InputError
from rotaproof.errors import InternalError as InternalError
from rotaproof.version import VERSION

if TYPE_CHECKING:
    from rotaproof.language import RuleSet as RuleSet
    from rotaproof.language import load_rules as load_rules
    from rotaproof.language import parse_rules as parse_rules
    from rotaproof.queries.change import check_change as check_change
    from rotaproof.queries.check import check as check
    from rotaproof.queries.check import check_files as check_files
    from rotaproof.queries.compare import compare as compare
    from rotaproof.queries.generate import generate as generate
    from rotaproof.queries.hours import hours as hours
    from rotaproof.queries.lint import lint as lint
    from rotaproof.queries.prove import prove as prove
    from rotaproof.queries.rank import rank as rank
    from rotaproof.queries.repair import repair as repair
    from rotaproof.queries.swaps import swaps as swaps
    from rotaproof.queries.tipping import tipping_point as tipping_point
    from rotaproof.queries.worst import worst as worst
    from rotaproof.readers import ReadOptions as ReadOptions
    from rotaproof.readers import read_bytes as read_bytes
    from rotaproof.readers import read_file as read_file
    from rotaproof.readers.cover import parse_demand as parse_demand
    from rotaproof.readers.cover import read_demand as read_demand
    from rotaproof.readers.join_files import read_together as read_together
    from rotaproof.readers.user_tables.people import parse_people as parse_people
    from rotaproof.readers.user_tables.people import read_people as read_people
    from rotaproof.results.changing import ChangeCheck as ChangeCheck
    from rotaproof.results.changing import DayChange as DayChange
    from rotaproof.results.changing import SwapOptions as SwapOptions
    from rotaproof.results.checking import CheckResult as CheckResult
    from rotaproof.results.comparing import Comparison as Comparison
    from rotaproof.results.comparing import Ranking as Ranking
    from rotaproof.results.comparing import TippingPoint as TippingPoint
    from rotaproof.results.estimates import Estimate as Estimate
    from rotaproof.results.extremes import Worst as Worst
    from rotaproof.results.faults import Lint as Lint
    from rotaproof.results.planning import Generation as Generation
    from rotaproof.results.planning import Proof as Proof
    from rotaproof.results.planning import Repair as Repair
    from rotaproof.results.scope import Among as Among
    from rotaproof.rewriting import RotaCopy as RotaCopy
    from rotaproof.rewriting import rewrite as rewrite
    from rotaproof.rota import Entry as Entry
    from rotaproof.rota import Kind as Kind
    from rotaproof.rota import Rota as Rota
    from rotaproof.rota import ShiftType as ShiftType
    from rotaproof.rota.demand import Cover as Cover
    from rotaproof.rota.demand import Demand as Demand
    from rotaproof.rota.times import to_datetime as to_datetime
    from rotaproof.rota.times import to_minute as to_minute
    from rotaproof.writers import to_csv as to_csv
    from rotaproof.writers import to_ics as to_ics
    from rotaproof.writers import to_xlsx as to_xlsx

# The same names again, for run time. A test holds the two lists together.
_NAMES = {
    "language": ("RuleSet", "load_rules", "parse_rules"),
    "queries.change": ("check_change",),
    "queries.check": ("check", "check_files"),
    "queries.compare": ("compare",),
    "queries.generate": ("generate",),
    "queries.hours": ("hours",),
    "queries.lint": ("lint",),
    "queries.prove": ("prove",),
    "queries.rank": ("rank",),
    "queries.repair": ("repair",),
    "queries.swaps": ("swaps",),
    "queries.tipping": ("tipping_point",),
    "queries.worst": ("worst",),
    "readers": ("ReadOptions", "read_bytes", "read_file"),
    "readers.cover": ("parse_demand", "read_demand"),
    "readers.join_files": ("read_together",),
    "readers.user_tables.people": ("parse_people", "read_people"),
    "results.changing": ("ChangeCheck", "DayChange", "SwapOptions"),
    "results.checking": ("CheckResult",),
    "results.comparing": ("Comparison", "Ranking", "TippingPoint"),
    "results.estimates": ("Estimate",),
    "results.extremes": ("Worst",),
    "results.faults": ("Lint",),
    "results.planning": ("Generation", "Proof", "Repair"),
    "results.scope": ("Among",),
    "rewriting": ("RotaCopy", "rewrite"),
    "rota": ("Entry", "Kind", "Rota", "ShiftType"),
    "rota.demand": ("Cover", "Demand"),
    "rota.times": ("to_datetime", "to_minute"),
    "writers": ("to_csv", "to_ics", "to_xlsx"),
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}

__version__ = VERSION

if not TYPE_CHECKING:  # a type checker should still report a name that is misspelt
    __all__ = ["InputError", "InternalError", *_HOMES]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'rotaproof' has no attribute '{name}'")
        return getattr(import_module(f"rotaproof.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
