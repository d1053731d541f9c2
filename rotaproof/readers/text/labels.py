"""Recognises words that label roles, times and figures in a table."""

import re

from rotaproof.readers.text.words import fold, heading

_ROLE_WORD = re.compile(
    r"\b(?:wards?|clinics?|theatres?|take|cover|call|back ?up|standby|admissions?|clerking|float|labour|delivery|triage"
    r"|resus|majors|minors|teaching|admin|training|induction|surgery|endoscopy|outpatients|duty|bleep|unit|list|lead"
    r"|[ih]cu|itu|hdu|[as]mu|[ms]au|opd|ed|a&e|sho|spr|reg|registrar|consultant|standard|normal|short|locum|extra"
    r"|\w*dienst|fr[u\u00fc]h|sp[a\u00e4]t|nacht|matin|soir|nuit|garde|ma[n\u00f1]ana|tarde|noche|guardia)\b"
)
_TIMES = re.compile(r"(?:.* )?(?:starts?|begins?|from|in|ends?|finish(?:es)?|to|until|out)(?: time)?(?: ?\d)?")
_BREAK = re.compile(r"\b(?:breaks?|lunch|meal)\b")
_FIGURES = re.compile(r"\b(?:share|fraction|percent\w*|rate|target|actual|planned|taken|left|balance|[wf]te)\b|%")
_TALLY = re.compile(r"\d\d? ?- ?\d\d?")


def mentions_role(text: str) -> bool:
    """Return whether the text names a place or a kind of work, such as a ward or a clinic, and so is not a person."""
    return bool(_ROLE_WORD.search(fold(text)))


def mentions_figures(text: str) -> bool:
    """Return whether the text has a word such as 'rate', 'target' or 'WTE', or a per cent sign."""
    return bool(_FIGURES.search(fold(text)))


def names_hours(text: str) -> bool:
    """Return whether a heading speaks of hours, a duration or a length."""
    return bool(re.search("hours|hrs|duration|length", heading(text)))


def heads_times(text: str) -> bool:
    """Return whether a heading is that of the start or the end of duty."""
    return bool(_TIMES.fullmatch(heading(text))) and not heads_break(text)


def heads_break(text: str) -> bool:
    """Return whether a heading speaks of a break or a meal."""
    return bool(_BREAK.search(heading(text)))


def is_tally(text: str) -> bool:
    """Return whether the text is two small numbers such as '14-10', which could be a count or could be times."""
    return bool(_TALLY.fullmatch(text))
