"""An account of a file that can be sent on, since it names only the people whom it is about."""

import re
from collections.abc import Collection, Iterable, Iterator

from rotaproof.phrases import quoted
from rotaproof.readers.entries.doubtful_names import SAME_PERSON

_IN_PLACE_OF_A_NAME = "a colleague"


def naming_only(lines: Iterable[str], people: Collection[str], everybody: Collection[str]) -> Iterator[str]:
    """A line about colleagues alone is left out. A name that may be another spelling of one of the `people` stays."""
    bare = "|".join(map(re.escape, sorted(everybody, key=len, reverse=True)))
    in_quotes = {quoted(name): name for name in everybody}
    # A bare name could be an ordinary word, so it counts only where it opens a line or stands in a list.
    names = re.compile(
        rf"{'|'.join(map(re.escape, in_quotes))}|^(?:{bare})(?=: )|(?:(?<=for )|(?<=[:,] ))(?:{bare})(?=[,.]| \(| and )"
    )

    def is_own(match: re.Match[str]) -> bool:
        return in_quotes.get(match[0], match[0]) in people

    for line in lines:
        own = [is_own(match) for match in names.finditer(line)]
        if all(own) or (any(own) and SAME_PERSON in line):
            yield line
        elif any(own):
            yield names.sub(lambda match: match[0] if is_own(match) else _IN_PLACE_OF_A_NAME, line)
