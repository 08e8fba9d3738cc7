"""What a release promises, read through its public face alone.

`python -m tests.release.surface` records the version at hand. A record is never rewritten.
"""

import contextlib
import hashlib
import inspect
import io
import json
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import sysrisk
from sysrisk.cli.main import main
from tests.signing import Client, app_of

HERE = Path(__file__).parent
DATA = HERE / "data"
END = "2016-09-30"
# By name: the function, and its options.
CALLS = {
    "check": ("check", {}),
    "overview": ("risk_overview", {}),
    "covar": ("delta_covar", {}),
    "covar with bands": ("delta_covar", {"draws": 20, "frequency": "daily", "quantile": 0.99}),
    "covar of exposure": ("delta_covar", {"direction": "exposure", "baseline": "var"}),
    "covar of pairs": ("delta_covar", {"direction": "pairwise", "by": "segment", "states": []}),
    "covar point in time": ("delta_covar", {"fit": "point-in-time", "system": "MARKET"}),
    "states": ("compare_states", {}),
    "measures": ("risk_measures", {"since": "2016-01-29"}),
    "tail network": ("risk_network", {"draws": 10}),
    "tuned tail network": ("risk_network", {"penalty": "gacv", "history": False}),
    "granger network": ("risk_network", {"kind": "granger", "correction": "false-discovery"}),
    "granger lags": ("risk_network", {"kind": "granger", "lags": 2, "errors": "robust"}),
    "spillover network": ("risk_network", {"kind": "spillover", "step": 100}),
    "exposure network": ("risk_network", {"kind": "exposures", "centrality": "directed"}),
    "loan network": ("risk_network", {"kind": "loans"}),
    "periods": ("network_periods", {}),
    "score": ("risk_score", {"compare": "2015-09-30", "what_if": ["merge MERI TALL"]}),
    "score on default": ("risk_score", {"kind": "granger", "compromise": "default-probability"}),
    "simulations": ("score_simulations", {}),
    "credit": ("default_risk", {}),
    "stress": ("stress_test", {"scenario": "severe", "shocks": {"OIL": "30%"}, "draws": 20}),
    "reverse stress": ("stress_test", {"reverse": "TALL", "volatility": "responding", "draws": 20}),
    "contagion": ("interbank_contagion", {"fails": "MERI", "recovery": 0.4}),
    "stressed contagion": ("interbank_contagion", {"scenario": "severe", "matrix": "estimated"}),
    "loans": ("loan_centrality", {}),
    "drivers": ("risk_drivers", {}),
}
# Their wording may improve.
PROSE = {"formula", "reason", "message", "gap", "remarks", "detail", "repair", "layout", "source"}


@cache
def data():
    return sysrisk.load(DATA).select(end=END)


@cache
def result_of(name):
    function, options = CALLS[name]
    return getattr(sysrisk, function)(data(), **options)


def parameters(function):
    """Those that a caller can name or place, in order, with their defaults."""
    found = inspect.signature(function).parameters.values()
    return {
        p.name: [p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in found
        if p.kind is not p.VAR_KEYWORD and p.name != "self"
    }


def python_names():
    functions = {
        name: parameters(getattr(sysrisk, name)) for name in sysrisk.__all__ if name.islower()
    }
    methods = {
        f"Dataset.{name}": parameters(getattr(sysrisk.Dataset, name))
        for name in ("select", "table")
    }
    return {
        "names": sorted(sysrisk.__all__),
        "parameters": functions | methods,
        "dataset": sorted(name for name in dir(data()) if not name.startswith("_")),
    }


def _help(*words):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*words, "--help"])
    return text.getvalue()


def _subcommands(*words):
    return re.findall(r"^    ([a-z]+)\b", _help(*words), re.MULTILINE)


def flags():
    """By command: each flag of its help, with the choices that it lists."""
    commands = [(name,) for name in _subcommands()] + [("user", a) for a in _subcommands("user")]
    found = {}
    for words in commands:
        listed = re.findall(r"^  (--[a-z-]+) ?(\S*)", _help(*words), re.MULTILINE)
        found[" ".join(words)] = {
            flag: re.split(r"[|,]", value.strip("{}")) if value.islower() else []
            for flag, value in listed
        }
    return found


def _ids(node):
    if isinstance(node, dict):
        yield node
    for child in node.values() if isinstance(node, dict) else node:
        if isinstance(child, dict | list):
            yield from _ids(child)


def addresses():
    """The server's routes; and by page and tab, its downloads and its names in the address."""
    client = Client(app_of(data()))
    rules = client.app.server.url_map.iter_rules()
    routes = {rule.rule: sorted(rule.methods) for rule in rules if "_dash" not in rule.rule}
    pages = {}
    for path in sorted(
        {n["data-page"] for n in _ids(client.get("/_dash-layout").json) if "data-page" in n}
    ):

        def opened(tab, path=path):
            return list(_ids(client.call("page.children", path, f"view={tab}").json))

        for tab in {n["data-view"] for n in opened("") if "data-view" in n} or {""}:
            nodes = opened(tab)
            pages[f"{path}?view={tab}"] = {
                kind: sorted({n[kind] for n in nodes if isinstance(n.get(kind), str)})
                for kind in ("download", "setting")
            }
    return {"routes": routes, "pages": dict(sorted(pages.items()))}


def digest(column):
    """Numbers as the count, the size and two sums, of which one depends on the order. Labels and
    dates as a hash."""
    if pd.api.types.is_numeric_dtype(column):
        values = column.to_numpy(float, na_value=np.nan)
        known = np.where(np.isfinite(values), values, 0)
        sums = np.abs(known).sum(), known.sum(), known @ np.linspace(0, 1, len(known))
        return [int(np.isfinite(values).sum()), *(float(f"{each:.10g}") for each in sums)]
    if column.name in PROSE and column.astype(str).str.contains("[ .]").any():
        return None
    texts = column.dt.strftime("%F") if column.dtype.kind == "M" else column
    return hashlib.sha256("|".join(map(str, texts.fillna(""))).encode()).hexdigest()[:10]


def tables(name):
    result, found = result_of(name), {}
    for title, table in result.tables.items():
        assert getattr(result, title) is table
        whole = table.reset_index(drop=table.index.name is None, allow_duplicates=True)
        columns = {str(heading): digest(column) for heading, column in whole.items()}
        found[title] = {"index": table.index.name, "rows": len(table), "columns": columns}
    return found


def settings(name):
    """As they were used, with the defaults filled in."""
    return json.loads(json.dumps(result_of(name).settings.options()))


def briefing(folder):
    """The workbook's headings, by sheet."""
    path = sysrisk.write_briefing(data(), Path(folder) / "briefing.xlsx")
    sheets = pd.read_excel(path, sheet_name=None, header=2, engine="calamine")
    return {name: list(sheet.columns) for name, sheet in sheets.items()}


def record(folder):
    content = {
        "python": python_names(),
        "flags": flags(),
        **addresses(),
        "briefing": briefing(folder),
        "settings": {name: settings(name) for name in CALLS},
        "tables": {name: tables(name) for name in CALLS},
    }
    # A line for each innermost list.
    text = re.sub(
        r"\[[^\[\]{}]*\]", lambda m: re.sub(r"\n *", "", m[0]), json.dumps(content, indent=1)
    )
    with (HERE / f"{sysrisk.__version__}.json").open("x", encoding="utf-8") as file:
        file.write(text + "\n")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        record(scratch)
