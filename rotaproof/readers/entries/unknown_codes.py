"""Defines the error that lists every code whose meaning we would have to guess."""

import csv
import io
from collections.abc import Collection, Mapping, Sequence

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import counted, listed, quoted
from rotaproof.readers.text.key import Key


class UnknownCodesError(InputError):
    """A file has shift codes, or roles, whose hours no key gives.

    `codes` gives the cells of each code, and `starter_key` is a key file with a row for each, ready to fill in. `roles`
    are the codes that head cells of names. `keys` are the keys that the file was read with.
    """

    def __init__(
        self,
        codes: Mapping[str, Sequence[str]],
        known_rows: Sequence[Sequence[str]] = (),
        hints: Sequence[str] = (),
        roles: Sequence[str] = (),
        keys: Collection[Key] = (),
    ) -> None:
        self.codes = {code: tuple(cells) for code, cells in codes.items()}
        self.hints = tuple(hints)
        self.keys = tuple(keys)
        key = io.StringIO()
        write = csv.writer(key, lineterminator="\n").writerow
        write(("code", "start", "end", "kind", "days", "work"))
        for code, *rest in (*known_rows, *((code, "", "", "", "", "") for code in codes)):
            write((f"'{code}" if code[:1] in "=+-@" else code, *rest))
        self.starter_key = key.getvalue()
        causes = []
        if len(codes) > len(roles):
            causes.append(counted(len(codes) - len(roles), "unknown shift code"))
        if roles:
            causes.append(f"{counted(len(roles), 'role')} with no times")
        noun = "role" if len(roles) == len(codes) else "code"
        what_to_give = f"each {noun} its start and end (or a kind: leave, off or ignore)"
        in_terminal = Message(
            f"Save the lines below as key.csv,\ngive {what_to_give}, and run again with ",
            Setting.KEY.set_to("key.csv"),
            "\n\n" + self.starter_key.rstrip("\n"),
        )
        advice = Message(
            f"{noun.title()}s mean different hours in each hospital, so they are never guessed. ",
            ByMedium(terminal=in_terminal, page=Message(f"Give {what_to_give} under ", Setting.KEY, ".")),
        )
        super().__init__(" and ".join(causes), detail=Message.joined("\n", [*self._findings(), advice]))

    def among(self, others: Mapping[str, Collection[Key]]) -> InputError:
        """Return this error with advice that is safe when other files, with these keys, are read at the same time.

        A key file applies to every file. It is the wrong place for a code that another file defines for itself.
        """
        at_risk = [
            name
            for name, keys in others.items()
            if name != self.file and any(key.defines(code) for key in keys for code in self.codes)
        ]
        if not at_risk:
            return self
        lines = [
            *self._findings(),
            "Codes mean different hours in each hospital, so they are never guessed. Add a key to this file itself,",
            "under the rota or on a sheet called Key, with a line such as 'LD = 08:00-20:30' for each code.",
            "Or check this file on its own. A key file for all of these files would also override the codes that",
            f"are defined in {listed(at_risk)}.",
        ]
        return InputError(self.cause, file=self.file, place=self.place, detail=Message.joined("\n", lines))

    def _findings(self) -> list[str]:
        return [*(f"  {quoted(code)} in {listed(cells)}" for code, cells in self.codes.items()), *self.hints]
