"""The rules as they apply to each person, given that person's own limits and readings."""

from rotaproof.checking.readings import Readings
from rotaproof.errors import InputError, nearest
from rotaproof.evaluation import Evaluator
from rotaproof.language import RuleSet
from rotaproof.language.parsing.definitions import DEFAULT_READING
from rotaproof.language.spec import ITEM_SEPARATOR
from rotaproof.phrases import listed, quoted
from rotaproof.rota import Rota
from rotaproof.rota.people import Setting

FRACTION = "fraction"  # the people file's heading for the share of full time that a person works


class PersonalRules:
    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._adjusted = {"": rules}
        self._readings: dict[str, Readings] = {}
        self._unused: dict[str, None] = {}
        self._taken_as_full_time: dict[str, None] = {}

    def of(self, rota: Rota) -> RuleSet:
        usable = [each for each in rota.facts.settings if self._is_usable(each)]
        items = ",".join(f"{each.name}={each.value}" for each in usable)
        if items not in self._adjusted:
            self._adjusted[items] = self._with(usable, items)
        return self._adjusted[items]

    def readings(self, rota: Rota) -> Readings:
        own = self.of(rota)
        if own.name not in self._readings:
            self._readings[own.name] = Readings(own)
        return self._readings[own.name]

    def remarks(self, evaluator: Evaluator, own: RuleSet) -> tuple[str, ...]:
        """What was assumed of the person, and then what their `own` rules have to say of this rota."""
        of_the_rules = (each.text for each in own.remarks if not evaluator.meets(each.unless))
        return *self.assumed(evaluator.rota), *of_the_rules

    def assumed(self, rota: Rota) -> tuple[str, ...]:
        """What must be said beside this person's verdict. It also goes into the `warnings`."""
        given = any(each.name == FRACTION for each in rota.facts.settings) or any(
            _is_named(change.name, FRACTION) for change in self._rules.changes
        )
        if given or not rota.assumed.part_time:
            return ()
        self._taken_as_full_time[rota.person] = None
        return (
            f"Judged as full-time: {quoted(rota.assumed.part_time)} stands by the name, but no fraction was given.",
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """About everybody who has been asked for so far."""
        most_told, close_enough = 5, 0.75
        unused, headings = list(self._unused), [*self._rules.adjustable, "group", "days"]
        warnings = []
        for name in unused[:most_told]:
            fault = f"The people file's heading {quoted(name)} is no limit or reading of these rules"
            warnings.append(f"{fault}, so it was not used. {nearest(name, headings, cutoff=close_enough)}".strip())
        if others := [quoted(name) for name in unused[most_told:]]:
            warnings.append(f"These headings of the people file were not used either: {listed(others)}.")
        if self._taken_as_full_time:
            warnings.append(
                f"Judged as full-time, though the rota suggests otherwise: {listed(self._taken_as_full_time, 30)}. "
                "A people file can give each person's fraction."
            )
        return tuple(warnings)

    def _is_usable(self, setting: Setting) -> bool:
        if not any(_is_named(name, setting.name) for name in self._rules.adjustable):
            is_known = any(_is_named(name, setting.name) for name in self._rules.single_readings)
            if not (is_known and setting.value.lower() == DEFAULT_READING):  # which is in force already
                self._unused[setting.name] = None
            return False
        if ITEM_SEPARATOR.search(setting.value) or "=" in setting.value:
            raise InputError(f"{quoted(setting.value)} is not one value for {setting.name}", place=setting.place)
        return True

    def _with(self, settings: list[Setting], items: str) -> RuleSet:
        try:
            return self._rules.adjusted(items)
        except InputError as error:
            for each in settings if len(settings) > 1 else ():  # to find the one at fault
                self._with([each], f"{each.name}={each.value}")
            cause = error.cause
            if error.file:  # the rule file's own words for a value that a rule cannot use
                cause = f"the rules cannot use {items}: {cause}"
            raise InputError(cause, place=settings[0].place, detail="" if error.file else error.detail) from None


def _is_named(qualified: str, name: str) -> bool:
    return qualified == name or qualified.endswith(f"/{name}")
