"""Reads the cover for `generate` and `compare --demand`, which is a table or a rota that stands for one."""

from dataclasses import fields
from pathlib import Path

from rotaproof.cli.options import RotaOptions
from rotaproof.errors import InputError
from rotaproof.readers.cover import table_or_usual_cover
from rotaproof.rota.demand import Demand

_FLAGS = {"start": "from", "end": "to", "cells": "range"}  # where they are not the field's own name


def read_cover(path: Path, options: RotaOptions, timeout: float) -> Demand:
    """Read a table of cover, or the usual cover of a rota. Warnings about a rota go to standard error."""
    file = options.of(path)
    is_rota = bool(options.layout or options.map)
    return table_or_usual_cover(file.data, file.name, lambda: file.read(timeout), said_to_be_a_rota=is_rota)


def refuse_unused(options: RotaOptions, goes_with: str) -> None:
    """Refuse any option for reading a rota, where there is no rota to read."""
    for field in fields(RotaOptions):
        if getattr(options, field.name):
            raise InputError(f"--{_FLAGS.get(field.name, field.name.replace('_', '-'))} goes with {goes_with}")
