"""Seeded fuzzers. Each makes one input from a seed and feeds it to a parser, which must give a
result or an InputError. The tests run a few seeds, and benchmarks/fuzz.py runs many."""

import contextlib
import datetime as dt
import io
import json
import math
import random
import re
import zipfile
from functools import cache, lru_cache
from urllib.parse import urlencode

import pandas as pd

import sysrisk
from sysrisk.analyses.score.edits import FORMS
from sysrisk.analyses.score.settings import ScoreSettings
from sysrisk.analyses.stress import saved
from sysrisk.core import resources
from sysrisk.core.settings import Choice, Number, Settings, as_text
from sysrisk.dataset.reading.dates import YEARS, read_date
from sysrisk.dataset.reading.grid import Column
from sysrisk.dataset.reading.mapping import Rules
from sysrisk.dataset.reading.numbers import MARKS, Numerals
from sysrisk.web import shell
from sysrisk.web.cards import Keyed
from sysrisk.web.library import Library
from sysrisk.web.page import all_pages
from sysrisk.web.view import View
from tests import samples

MARKUP = [*"\"',;\t|=%()-+.:/*#\\<[ \n\r\0", "\r\n", '""', "\ufeff", "\xa0", "\u2212", "\u2028"]
NUMBERS = "0 -0 1 -1 2 20 0.5 1e308 -1e308 1e999 1e-320 nan inf -inf 1_0 ١٢٣ ² 1,234 1.234,5 (3) 5%"
DATES = "2015-03-02 0001-01-01 1800-01-01 2200-12-31 9999-12-31 2015-02-30 31/12/99 2015Q5 2015-13"
WORDS = "none all date firm prices source name A B a É 銀行 ß İ NA true null Jan 20150302 42005"
TOKENS = [*MARKUP, *NUMBERS.split(), *DATES.split(), *WORDS.split(), "", "9" * 400, "x" * 140_000]
VALUES = [None, True, -1, 10**400, 1e308, math.nan, b"x", [], [[]], [None], {}, {"": 1}, "\ud800"]


def mutated(chance, text):
    """With up to three of its words, marks or lines replaced, dropped, doubled or moved."""
    for _ in range(chance.choice([1, 1, 2, 3])):
        pattern = chance.choice([r"[^,;\n]+|.", r"[^,;\n]+|.", r"\w+|.", r"[^\n]*\n?"])
        parts = re.findall(pattern, text, re.DOTALL) or [""]
        at, other = chance.randrange(len(parts)), chance.choice(parts)
        token = chance.choice(TOKENS)
        parts[at] = chance.choice([token, token, parts[at] + token, parts[at] * 2, "", other])
        text = "".join(parts)
    return text


def date(chance, _):
    spellings = ["2015-03-02T09:30:00+05:30", "Mon, 2 March 2015", "3/2/15", "Q1 2015", "2015M03"]
    spellings += [
        "2015年3月2日",
        "1425254400",
        "42065.5",
        "201503",
        "Mar-15",
        "2nd of Mar 2015 (p)",
    ]
    written = read_date(mutated(chance, chance.choice(spellings)))
    assert written is None or all(day.year in YEARS for day in written.days if day)


def number(chance, _):
    spellings = ["1,234.50", "(1 234,5)", "-$2.4bn", "12,34,567", "1.5e-3", "4.2 %", "Rs. 9 cr"]
    cells = [mutated(chance, chance.choice(spellings)) for _ in range(2)]
    numerals = Numerals.of(Column.of_cells(cells))
    for mark in MARKS if numerals.plain is None else ():
        if not numerals.unreadable(mark).any():
            assert len(numerals.values(mark)) == len(cells)


@cache
def _tables():
    prices = samples.prices(12, "ABC").round(2)
    long = prices.melt(var_name="firm", value_name="price", ignore_index=False)
    templates = sorted((resources.folder("data") / "templates").glob("*.csv"))
    return [
        *((path.stem, path.read_text(encoding="utf-8")) for path in templates),
        ("prices", prices.to_csv()),
        ("prices", long.to_csv()),
        ("prices", "Closing prices\n\n" + prices.to_csv(sep=";", decimal=",") + "\nSource: us\n"),
        ("prices", prices.T.to_csv()),
        ("prices", pd.concat({"Close": prices, "Volume": prices * 9}, axis=1).to_csv()),
        ("returns", prices.pct_change().round(4).to_csv(date_format="%d/%m/%Y")),
        ("links", ",A,B\nA,1,0.5\nB,0,1\n"),
        ("download", "Date,Open,Close,Adj Close\n2015-01-02,1.5,1.6,1.4\n2015-01-05,1.6,1.7,1.5\n"),
        ("download", "PERMNO,date,TICKER,PRC,RET\n1,20150102,A,-5.5,C\n1,20150105,A,5.6,0.018\n"),
    ]


def _imported(*paths):
    sysrisk.check(data := sysrisk.load(*paths))
    sysrisk.save(data, "fuzzed", replace=True)
    assert sysrisk.load("fuzzed").firms.equals(data.firms)


def table(chance, folder):
    role, text = chance.choice(_tables())
    encoding = chance.choice(["utf-8"] * 6 + ["utf-16", "cp1252"])
    (path := folder / f"{role}.csv").write_bytes(mutated(chance, text).encode(encoding, "replace"))
    beside = resources.folder("data") / "templates" / "prices.csv"
    _imported(path, *[beside] * (role not in ("prices", "returns", "links", "download")))


def _zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


@cache
def _sound_files():
    prices = samples.prices(6, "AB").round(2)
    with pd.ExcelWriter(book := io.BytesIO(), engine="xlsxwriter") as writer:
        writer.book.set_properties({"created": dt.datetime(2020, 1, 1)})
        prices.to_excel(writer, sheet_name="prices")
    archive = _zipped({"prices.csv": prices.to_csv()})
    return {"xlsx": book.getvalue(), "parquet": prices.to_parquet(), "zip": archive}


def packed_table(chance, folder):
    suffix, content = chance.choice(list(_sound_files().items()))
    if suffix == "xlsx" and chance.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {name: archive.read(name).decode() for name in archive.namelist()}
        name = chance.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/sharedStrings.xml"])
        content = _zipped(members | {name: mutated(chance, members[name])})
    else:
        content = bytearray(content)
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(len(content))] = chance.choice([0, 255, chance.randrange(256)])
    (path := folder / f"prices.{suffix}").write_bytes(content)
    _imported(path)


@cache
def _kinds():
    all_pages()
    kinds = [Settings]
    for kind in kinds:
        kinds += kind.__subclasses__()
    ours = {kind for kind in kinds if kind.__module__.startswith("sysrisk.") and kind.declared()}
    return sorted(ours, key=lambda kind: (kind.__module__, kind.__name__))


def _plausible(chance, setting):
    if isinstance(setting, Choice):
        return chance.choice(list(setting.options))
    if isinstance(setting, Number):
        return as_text(chance.choice([setting.low, setting.high, *setting.words]))
    return chance.choice(["A,B", "2020-06-30", "MARKET=-15%", "severe:OIL", '"A, Inc.",B', "cut A"])


def _survives_the_address(settings):
    written = {name: as_text(value) for name, value in settings.options().items()}
    again = type(settings)(**{name: text for name, text in written.items() if text})
    # An empty name, like none, is left out of an address.
    assert {name: as_text(value) for name, value in again.options().items()} == written
    hash(settings)


def setting(chance, _):
    kind = chance.choice(_kinds())
    name, declared = chance.choice(list(kind.declared().items()))
    if chance.random() < 0.2:
        hash(kind(**{name: chance.choice(VALUES)}).resolved())
    else:
        _survives_the_address(
            kind(**{name: mutated(chance, _plausible(chance, declared))}).resolved()
        )


@cache
def _small():
    demo = sysrisk.load("demo")
    return demo.select(firms=list(demo.firms.index[:5]), start="2021-01-01")


def _edit(chance):
    verb = chance.choice(list(FORMS))
    firms, numbered = chance.choice(sorted(FORMS[verb]))
    names = chance.sample(list(_small().firms.index), firms)
    return " ".join([verb, *names, *[chance.choice(["0", "1", "2", "1e100"])] * numbered])


def what_if(chance, _):
    text = ",".join(_edit(chance) for _ in range(chance.randint(1, 4)))
    settings = ScoreSettings(what_if=mutated(chance, text) if chance.random() < 0.7 else text)
    _survives_the_address(settings)
    _drawn("score", {"view": "what-if", "what_if": as_text(settings.what_if)})


def _json_file(chance, folder, content):
    text = json.dumps(content)
    if chance.random() < 0.5:
        text = mutated(chance, text)
    else:
        spot = chance.choice(list(re.finditer(r'"[^"]*"|\d+', text)))
        value = json.dumps(chance.choice(VALUES + TOKENS), default=repr)
        text = text[: spot.start()] + value + text[spot.end() :]
    (path := folder / "given.json").write_text(text, encoding="utf-8")
    return path


def scenario(chance, folder):
    path = _json_file(chance, folder, {"format_version": 1, "shocks": {"MARKET": "-15%", "VIX": 9}})
    shocks = saved.read_file(path)
    saved.delete("fuzzed")
    saved.save("fuzzed", shocks)
    assert saved.read("fuzzed") == shocks


def mapping(chance, folder):
    rules = [{"file": "p*.csv", "encoding": "cp1252"}, {"column": "A", "role": "states"}]
    path = _json_file(chance, folder, {"format_version": 1, "rules": rules})
    samples.write(folder, prices=samples.prices(5))
    sysrisk.load(folder / "prices.csv", mapping=Rules.read(path))


@lru_cache(maxsize=32)
def _result(task):
    return task.run()


def _view(path, values):
    page = next(page for page in all_pages() if page.path == path)
    return page, View(Library(_small()), "?" + urlencode(values))


def _drawn(path, values):
    page, view = _view(path, values)
    for section in page.tab(view).sections:
        for output in section.draw(view, _result(section.task(view))).values():
            if isinstance(output, Keyed):
                output.build()


@cache
def _names_read():
    """Whatever a page takes from its address that is no declared setting."""
    folders = resources.PACKAGE / "web", resources.folder("pages")
    text = "".join(p.read_text(encoding="utf-8") for f in folders for p in sorted(f.rglob("*.py")))
    return sorted(set(re.findall(r'(?:view|self)\.(?:get|names|choice)\("(\w+)"', text)))


def _address(chance):
    page = chance.choice(all_pages())
    tab = chance.choice(page.tabs)
    values, declared = {"view": tab.name}, {}
    with contextlib.suppress(sysrisk.InputError):
        for section in tab.sections[:1]:
            declared = section.task(_view(page.path, values)[1]).settings.declared()
    for _ in range(chance.randint(1, 2)):
        name = chance.choice(chance.choice([list(declared) or ["end"], _names_read()]))
        text = _plausible(chance, declared.get(name))
        text = text.replace("A", _small().firms.index[0]) if text == "A,B" else text
        values[name] = chance.choice([text, mutated(chance, text), chance.choice(TOKENS)])
    return page.path, values


def address(chance, _):
    """As far as the page's layout and its tasks."""
    page, view = _view(*_address(chance))
    shell.data_choice(view, 0), shell.date_choice(view, 0), shell.selection_summary(view)
    shell.framed(page, view, 0)
    for section in page.tab(view).sections:
        hash(section.task(view))


def whole_page(chance, _):
    _drawn(*_address(chance))


FUZZERS = {
    fuzzer.__name__: fuzzer
    for fuzzer in (
        *(date, number, table, packed_table, setting),
        *(what_if, scenario, mapping, address, whole_page),
    )
}


def attempt(name, seed, folder):
    """Whether the input was accepted."""
    try:
        FUZZERS[name](random.Random(seed), folder)
    except sysrisk.InputError as error:
        message = str(error)
    else:
        return True
    assert 10 < len(message) < 2000, f"a message of {len(message)} characters: {message[:80]}"
    return False
