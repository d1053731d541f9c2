"""Parses a report, and results made by hand for the outcomes that no quick search gives."""

from html.parser import HTMLParser

from rotaproof.checking.judging import judge_rule
from rotaproof.evaluation import Evaluator
from rotaproof.language import load_rules
from rotaproof.readers.cover import read_demand
from rotaproof.results.comparing import Witness
from tests.support.rotas import rota, shift, shifts

MARKUP = """<img src=x onerror=alert(1)></svg></title><script>alert('&amp;')</script>"""
FORMAL, CUSTOMARY = "new-deal", "new-deal:consecutive-days=customary"
_VOID = {"meta", "link", "br", "input"}


class Page(HTMLParser):
    """Fails on a tag that is closed out of turn, or never."""

    def __init__(self, html):
        super().__init__()
        self.elements, self._open = [], []
        self.feed(html)
        assert not self._open

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, "text": "", **dict(attrs)})
        if tag not in _VOID:
            self._open.append(self.elements[-1])

    def handle_endtag(self, tag):
        assert self._open.pop()["tag"] == tag

    def handle_data(self, data):
        for element in self._open:
            element["text"] += data

    def find(self, tag, style=None):
        return [e for e in self.elements if e["tag"] == tag and (not style or style in e.get("class", "").split())]

    def texts(self, tag, style=None):
        return [" ".join(element["text"].split()) for element in self.find(tag, style)]

    @property
    def text(self):
        return self.texts("main")[0]

    @property
    def verdict(self):
        return self.texts("h1")[0]


def fourteen_days():
    """Fourteen days of starts inside 312h, which the formal reading allows and the customary one does not."""
    return replayed(rota(shift(0, "16:00", "8h"), shifts(range(1, 14), "08:00", "8h")))


def replayed(example):
    meets, fails = (
        tuple(judge_rule(Evaluator(example), rule) for rule in load_rules(spec).rules) for spec in (FORMAL, CUSTOMARY)
    )
    counterpart, broken = (next(e for e in side if e.rule.name == "consecutive-days") for side in (meets, fails))
    return Witness(example, "consecutive-days", broken.breaches[0], meets, fails, counterpart)


def demand(folder):
    """One doctor on each weekday, on a shift whose name is markup."""
    path = folder / "demand.csv"
    path.write_text(f'shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n"{MARKUP}",08:00,17:00,1,1,1,1,1,0,0\n')
    return read_demand(path)
