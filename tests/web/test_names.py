"""A name stays text on every tab: escaped once where Plotly reads tags, and nowhere else."""

import json
from urllib.parse import urlencode

import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from sysrisk.web.cards import Keyed
from sysrisk.web.library import Library
from sysrisk.web.page import all_pages
from sysrisk.web.view import View
from tests import odd_names
from tests.odd_names import FORMULA, TAGGED

# Plotly never shows these.
KEYS = {"tickvals", "categoryarray", "legendgroup", "meta"}
CHOSEN = {"focus": TAGGED, "highlight": f"{TAGGED},{FORMULA}"}
VARIANTS = {
    ("covar", ""): [{"by": "segment", "focus": "", "highlight": ""}],
    ("covar", "firm"): [{"direction": "exposure"}],
    ("network", ""): [{"layout": "segment"}, {"layout": "collapsed"}],
    ("robustness", "variables"): [{"variable": f"{TAGGED} state"}],
    ("data", ""): [{"tab": "coverage"}, {"tab": "firms"}, {"tab": "findings"}],
}
VIEWS = [
    pytest.param(page, tab, options, id=f"{page.path}-{tab.name}-{number}")
    for page in all_pages()
    for tab in page.tabs
    for number, options in enumerate([{}, *VARIANTS.get((page.path, tab.name), [])])
]


@pytest.fixture(scope="module")
def library(demo, tmp_path_factory):
    return Library(odd_names.write(tmp_path_factory.mktemp("names"), demo))


@pytest.fixture(scope="module")
def results():
    return {}


def texts(value, skipped=frozenset()):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from texts([item for key, item in value.items() if key not in skipped], skipped)
    elif isinstance(value, list):
        for item in value:
            yield from texts(item, skipped)


def shown_in(figure):
    """An axis with `ticktext` hides its categories, but a hover may still show them."""
    layout = figure["layout"]
    yield from texts(layout, KEYS)
    for trace in figure["data"]:
        for side in "xy":
            template = trace.get("hovertemplate", f"%{{{side}}}")
            hovers = f"%{{{side}" in template or "unified" in str(layout.get("hovermode"))
            labelled = "ticktext" in layout.get(f"{side}axis", {})
            if not labelled or (hovers and trace.get("hoverinfo") not in ("skip", "text")):
                yield from texts(trace.get(side))
        yield from texts(trace, KEYS | {"x", "y"})


def assert_stays_text(name, value):
    plain = json.loads(to_json_plotly(value))
    if isinstance(value, go.Figure):
        shown = list(shown_in(plain))
        assert [text for text in shown if "A&B" in text or "&amp;amp;" in text] == [], name
    else:
        # The stress test's `labels` go to Plotly.
        assert [text for text in texts(plain, {"labels"}) if "&amp;" in text] == [], name
        assert "Markdown" not in texts(plain) or "A&B" not in json.dumps(plain), name


@pytest.mark.parametrize(("page", "tab", "options"), VIEWS)
def test_names_stay_text(library, results, page, tab, options):
    view = View(library, urlencode({"view": tab.name, **CHOSEN, **options}))
    assert_stays_text("layout", tab.layout(view))
    for section in tab.sections:
        task = section.task(view)
        if task not in results:
            results[task] = task.run()
        for name, value in section.draw(view, results[task]).items():
            assert_stays_text(name, value.build() if isinstance(value, Keyed) else value)
