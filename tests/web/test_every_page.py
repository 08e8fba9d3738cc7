"""What holds on every page, and needs no browser to see."""

import base64
import io
import json

import pandas as pd
import pytest

from sysrisk.web.page import all_pages
from tests.driving import FEW
from tests.signing import Client, app_of

PAGES = {page.path: page for page in all_pages() if page.path not in ("data", "meeting")}
NEED_SEVERAL = ("covar", "network", "score", "robustness", "drivers")


@pytest.fixture(scope="module")
def client(demo):
    return Client(app_of(demo))


@pytest.mark.parametrize(
    ("query", "messages"),
    [
        ("firms=", dict.fromkeys(PAGES, "No firm is selected")),
        ("firms=MERI", dict.fromkeys(NEED_SEVERAL, "firms, and only MERI")),
        ("end=2013-02-15", dict.fromkeys(PAGES.keys() - {"banks"}, "The range is too short")),
        ("firms=NOBODY", dict.fromkeys(PAGES, 'There is no firm "NOBODY"')),
    ],
)
def test_a_selection_without_a_result_gets_a_plain_message(client, query, messages):
    for path, page in PAGES.items():
        assert "cannot be opened" not in client.call("page.children", path, query).text
        name = page.tabs[0].sections[0].name
        answer = json.loads(client.section(name, path, query))["response"]
        if path in messages:
            assert answer[name]["className"] == "section failed"
            assert messages[path] in answer[f"{name}-message"]["children"]
        else:
            assert answer[f"{name}-finding"]["children"]


@pytest.mark.parametrize("path", PAGES)
def test_its_workbook_is_marked_as_simulated(client, path):
    sent = client.call("download.data", path, f"{FEW}&draws=20").json["response"]["download"]
    about = pd.read_excel(io.BytesIO(base64.b64decode(sent["data"]["content"])), engine="calamine")
    assert "simulated" in set(about["item"])
