"""Reads rota files in stages: bytes become `cells`, `layouts` follow a map over them, and `text` gives `entries`.

Start with `files.read_bytes`, which runs the stages in order.
"""

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import read_table
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.entries.unknown_codes import UnknownCodesError
from rotaproof.readers.files import read_bytes, read_file
from rotaproof.readers.options import DATE_ORDERS, LAYOUTS, ReadOptions
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.readers.text.weekdays import parse_weekday

__all__ = [
    "DATE_ORDERS",
    "LAYOUTS",
    "ReadOptions",
    "RotaFile",
    "Sheet",
    "UnknownCodesError",
    "parse_time_of_day",
    "parse_weekday",
    "read_bytes",
    "read_file",
    "read_table",
]
