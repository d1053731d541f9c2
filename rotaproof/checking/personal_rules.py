"""The rules as they apply to each person, given that person's own limits and readings."""

from rotaproof.checking.readings import Readings
from rotaproof.errors import InputError, nearest
from rotaproof.evaluation import Evaluator
from rotaproof.language import RuleSet
from rotaproof.language.parsing.definitions import DEFAULT_READING
from rotaproof.language.spec import ITEM_SEPARATOR
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.rota import Rota
from rotaproof.rota.people import PersonalSetting

FRACTION = "fraction"  # the people file's heading for the share of full time that a person works
_MOST_HEADING_WARNINGS = 5  # any further unused headings share one warning
_CLOSE_ENOUGH = 0.75  # how like a real heading a mistaken one must be for it to be suggested


class PersonalRules:
    """Applies each person's own limits and readings to a set of rules, and gathers warnings as it does."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._adjusted = {"": rules}
        self._readings: dict[str, Readings] = {}
        self._unused: dict[str, None] = {}
        self._taken_as_full_time: dict[str, None] = {}

    def of(self, rota: Rota) -> RuleSet:
        """Return the rules with this person's own limits and readings in force."""
        usable = [each for each in rota.facts.settings if self._is_usable(each)]
        items = ",".join(f"{each.name}={each.value}" for each in usable)
        if items not in self._adjusted:
            self._adjusted[items] = self._with(usable, items)
        return self._adjusted[items]

    def readings(self, rota: Rota) -> Readings:
        """Return the choices of reading that this person's own rules offer."""
        own = self.of(rota)
        if own.name not in self._readings:
            self._readings[own.name] = Readings(own)
        return self._readings[own.name]

    def remarks(self, evaluator: Evaluator, own: RuleSet) -> tuple[str, ...]:
        """Return the remarks for beside a verdict: what was assumed of the person, then what their `own` rules note."""
        of_the_rules = (each.text for each in own.remarks if not evaluator.meets(each.unless))
        return *self.assumed(evaluator.rota), *of_the_rules

    def assumed(self, rota: Rota) -> tuple[str, ...]:
        """Return a remark if this person seems part time but is treated as full time. It also adds to `warnings`."""
        given = any(each.name == FRACTION for each in rota.facts.settings) or any(
            _is_named(change.name, FRACTION) for change in self._rules.changes
        )
        if given or not rota.assumed.part_time:
            return ()
        self._taken_as_full_time[rota.person] = None
        return (
            f"Treated as full time. The rota says {quoted(rota.assumed.part_time)} next to the name, "
            "so check whether this doctor is part time.",
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings about everybody whose rules or remarks have been asked for so far."""
        unused, headings = list(self._unused), [*self._rules.adjustable, "group", "days"]
        warnings = []
        for name in unused[:_MOST_HEADING_WARNINGS]:
            ignored = f"The column {quoted(name)} in the table of people was ignored"
            suggestion = nearest(name, headings, cutoff=_CLOSE_ENOUGH)
            warnings.append(
                f"{ignored}, because these rules have no limit or reading of that name. {suggestion}".strip()
            )
        if others := [quoted(name) for name in unused[_MOST_HEADING_WARNINGS:]]:
            warnings.append(f"These columns in the table of people were also ignored: {listed(others)}.")
        if self._taken_as_full_time:
            names = listed(self._taken_as_full_time, 30)
            where = ByMedium(
                terminal=Message(f"in a '{FRACTION}' column of the ", Setting.PEOPLE, " file"),
                page=Message("under ", Setting.PEOPLE),
            )
            news = f"Treated as full time, although the rota suggests part time: {names}."
            warnings.append(Message(news, " Give each person's share of full time ", where, "."))
        return tuple(warnings)

    def _is_usable(self, setting: PersonalSetting) -> bool:
        """Check that a person's setting names a limit or a reading of these rules, and note it if it does not."""
        if not any(_is_named(name, setting.name) for name in self._rules.adjustable):
            is_known = any(_is_named(name, setting.name) for name in self._rules.single_readings)
            if not (is_known and setting.value.lower() == DEFAULT_READING):  # which is in force already
                self._unused[setting.name] = None
            return False
        if ITEM_SEPARATOR.search(setting.value) or "=" in setting.value:
            cause = f"{setting.name} takes a single value, and {quoted(setting.value)} is not one value"
            raise InputError(cause, place=setting.place)
        return True

    def _with(self, settings: list[PersonalSetting], items: str) -> RuleSet:
        """Return the rules with these settings, or raise an InputError that points at the setting at fault."""
        try:
            return self._rules.adjusted(items)
        except InputError as error:
            if len(settings) > 1:  # try each alone, to find the one at fault
                for each in settings:
                    self._with([each], f"{each.name}={each.value}")
            cause = error.cause
            if error.file:  # the rule file's own words for a value that a rule cannot use
                cause = Message(f"the rules cannot use {items}: ", cause)
            raise InputError(cause, place=settings[0].place, detail="" if error.file else error.detail) from None


def _is_named(qualified: str, name: str) -> bool:
    return qualified == name or qualified.endswith(f"/{name}")
