import contextlib
import random

import pytest

from rotaproof.errors import InputError
from rotaproof.readers import ReadOptions
from rotaproof.readers.inspection import inspect_bytes
from tests.readers import clutter, spelling
from tests.readers.books import KEY, MONDAY, read, rows_of, unzipped, zipped
from tests.readers.layouts.test_dates_down import KEYS
from tests.readers.layouts.test_dates_down import SAME_ROTA as DATES_DOWN
from tests.readers.layouts.test_duty_rows import SAME_ROTA as DUTY_ROWS
from tests.readers.layouts.test_people_down import SAME_ROTA as PEOPLE_DOWN
from tests.readers.layouts.test_roles import SAME_ROTA as ROLES
from tests.readers.layouts.test_weeks import REPORT, SAME_TEMPLATE

in_every_layout = pytest.mark.parametrize("layout", spelling.LAYOUTS)
TABLES = [
    REPORT,
    *(table for own in (KEYS, DATES_DOWN, DUTY_ROWS, PEOPLE_DOWN, ROLES, SAME_TEMPLATE) for table in own.values()),
]
ODD_CELLS = [
    *("", "0", "-1", "1e309", "99999", "²", "٣", "#REF!", "(", "İ 8-9", "cycle", "Week 0", "x" * 3000),
    *("29 Feb", "31/12/2199 24:00", "01/01/1900", "0001-01-01", "9999-12-31 23:59", "48:00", "00:00-00:00 +9999"),
]


def assert_reads_as_drafted(layout, seed):
    draft, data = spelling.written(layout, random.Random(seed))
    rotas = read(data, start=draft.first).rotas
    nameless = layout in (spelling.template, spelling.calendar_feed)
    found = {rota.person: [entry[:3] for entry in rota.entries] for rota in rotas}
    assert found == {"A" if nameless else name: list(draft.entries(name)) for name in draft.plan}, seed


@in_every_layout
def test_random_rotas_read_back_equal(layout):
    for seed in range(50):
        assert_reads_as_drafted(layout, seed)


@pytest.mark.parametrize("layout", clutter.LAYOUTS)
def test_clutter_never_gives_another_rota_in_silence(layout):
    untroubled = 0
    for seed in range(60):
        draft, data = clutter.cluttered(layout, random.Random(seed))
        inspection = inspect_bytes(data, "rota", ReadOptions(start=draft.first))
        if isinstance(file := inspection.outcome, InputError):
            continue
        assert read(data, start=draft.first, map_text=inspection.map_text).rotas == file.rotas, seed
        # Random rotas are often light, and their shifts overlap, so those warnings excuse nothing.
        if all(line.startswith("Implausibly") or "overlap" in line for line in file.warnings):
            found = {rota.person: [entry[:3] for entry in rota.entries] for rota in file.rotas}
            assert found == {name: list(draft.entries(name)) for name in draft.plan}, seed
            untroubled += 1
    assert untroubled >= 45  # or else refusing everything would pass


def mangled(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 3, 10))):
        start = rng.randrange(len(data) + 1)
        piece = data[rng.randrange(len(data) + 1) :][: rng.randrange(60)]
        data[start : start + rng.choice((0, 1, 1, 9, 300))] = rng.choice((b"", rng.randbytes(1), b"9", b"99999", piece))
    return bytes(data)


def mangled_file(layout, seed):
    """Within a zip file, the XML is mangled, since its checksum would catch anything else."""
    rng = random.Random(seed)
    data = spelling.written(layout, rng)[1]
    if not data.startswith(b"PK") or rng.random() < 0.2:
        return mangled(data, rng)
    parts = unzipped(data)
    name = rng.choice([name for name in parts if "sheet" in name or "content" in name or "xl/workbook" in name])
    return zipped({**parts, name: mangled(parts[name], rng)})


def shuffled_table(seed):
    rng = random.Random(seed)
    rows = rows_of(rng.choice(TABLES))
    words = [cell for row in rows_of(rng.choice(TABLES)) for cell in row] + ODD_CELLS
    for _ in range(rng.randint(1, 5)):
        row = rng.choice(rows)
        place = rng.randrange(len(row) + 1)
        row[place : place + rng.randint(0, 2)] = rng.choices(words, k=rng.randint(0, 2))
        if rng.random() < 0.2:
            rows.insert(rng.randrange(len(rows)), list(rng.choice(rows_of(rng.choice(TABLES)))))
    return rows


def assert_read_or_refused(source, seed):
    with contextlib.suppress(InputError):
        assert read(source, KEY if seed % 3 else None, start=MONDAY if seed % 2 else None).rotas


@in_every_layout
def test_mangled_files_give_a_rota_or_a_message(layout):
    for seed in range(40):
        assert_read_or_refused(mangled_file(layout, seed), seed)


def test_shuffled_cells_give_a_rota_or_a_message():
    for seed in range(400):
        assert_read_or_refused(shuffled_table(seed), seed)


@pytest.mark.parametrize(
    "opening", [b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"\xff\xfe", b"BEGIN:VCALENDAR\n"]
)
def test_random_bytes_get_a_message(opening):
    for seed in range(50):
        with pytest.raises(InputError):
            read(opening + random.Random(seed).randbytes(seed * 20))
