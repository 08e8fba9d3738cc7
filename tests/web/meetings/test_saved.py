import json
import shutil
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from flask import Flask
from hypothesis import given
from hypothesis import strategies as st
from sysrisk.pages.meeting.routes import routes

import sysrisk
from sysrisk.core.errors import InputError
from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.meetings.meeting import Meeting, from_file, pins
from tests import samples

VIEW = {"page": "covar", "query": "firms=MERI,TALL&end=2020-06-30", "caption": "<b>Δ</b> ₹ Сбер"}
FILE = {"format_version": 1, "data": "Demo", "views": [VIEW]}


def client_of(library):
    app = Flask(__name__)
    app.register_blueprint(routes(library, None))
    return app.test_client()


@pytest.fixture
def library(home, demo):
    return Library(demo, with_store=True)


@pytest.fixture
def post(library):
    client = client_of(library)

    def send(action, **body):
        body = {"name": "June", "views": [VIEW]} | body
        return client.post(f"/{action}", json=body, headers={"X-Sysrisk": "1"}).json

    return send


def put(home, name, content):
    (home / "meetings").mkdir(parents=True, exist_ok=True)
    (home / "meetings" / f"{name}.json").write_text(json.dumps(content))


def names(answer):
    return [meeting["name"] for meeting in answer["meetings"]]


def test_a_meeting_is_saved_in_format_1_and_deleted(post, home):
    assert names(post("save")) == ["June", saved.STORY]
    assert json.loads((home / "meetings/June.json").read_text(encoding="utf-8")) == FILE
    assert names(post("delete")) == [saved.STORY]
    assert not list((home / "meetings").iterdir())
    assert "no saved meeting" in post("delete", name=saved.STORY)["error"]


def test_the_first_stored_format_still_opens(library, home):
    (home / "meetings").mkdir(parents=True, exist_ok=True)
    shutil.copy(Path(__file__).parent / "stored/format-1.json", home / "meetings/June.json")
    (june, _), faults = saved.readable_meetings(library)
    assert not faults
    assert june.meeting == Meeting("Demo", pins([VIEW], "test"))


def test_only_the_revision_that_was_opened_is_replaced(post):
    opened = post("save")["meetings"][0]["revision"]
    assert "already a meeting" in post("save")["error"]
    assert "already a meeting" in post("save", name="JUNE", replaces=opened)["error"]
    assert len(post("save", views=[VIEW, VIEW], replaces=opened)["meetings"][0]["views"]) == 2
    assert "changed since you opened it" in post("save", replaces=opened)["error"]


@pytest.mark.parametrize("name", ["", "../up", "a/b", "a\\b", ".x", "NUL", "x" * 65, saved.STORY])
def test_a_name_is_never_a_path(post, home, name):
    assert "cannot name a meeting" in post("save", name=name)["error"]
    assert not home.exists()


@pytest.mark.parametrize(
    ("change", "said"),
    [
        *(
            ({"page": page}, "its page is not one of")
            for page in ("//example.org", "javascript:void(0)", "../covar", "covar?", "meeting", "")
        ),
        ({"query": "data=other"}, 'its query cannot hold "data"'),
        ({"query": "end=2020&%64raft=1"}, 'its query cannot hold "draft"'),
        ({"caption": "x" * 201}, "its caption is longer than 200"),
        ({"page": ["covar"]}, "it needs just"),
        ({"address": "/covar"}, "it needs just"),
    ],
)
def test_a_bad_view_is_refused_when_saved_and_when_read(post, library, home, change, said):
    views = [VIEW, VIEW | change]
    assert f"view 2: {said}" in post("save", views=views)["error"]
    put(home, "Edited", FILE | {"views": views})
    meetings, [fault] = saved.readable_meetings(library)
    assert [each.name for each in meetings] == [saved.STORY]
    assert fault.startswith(f"Edited.json, view 2: {said}")


def test_half_a_character_is_refused(post):
    assert "it needs just" in post("save", views=[VIEW | {"caption": "\ud800"}])["error"]


@given(st.text("ab=&?#/\\:%2C+ ,\nΔ"), st.text(max_size=20))
def test_a_query_keeps_its_meaning_and_stays_a_query(query, caption):
    [pin] = pins([VIEW | {"query": query, "caption": caption}], "test")
    assert not set(pin.query) & set("#?/\\:\n ")
    assert parse_qsl(pin.query, True) == parse_qsl(query.removeprefix("?"), True)
    meeting = Meeting("Demo", (pin,))
    assert from_file(json.loads(meeting.text), "test") == meeting


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (FILE | {"format_version": 2}, "newer sysrisk"),
        (FILE | {"views": []}, "a list of 1 to 100"),
        (FILE | {"data": None}, 'it needs "data"'),
        (FILE | {"title": "x"}, '"title" is not part'),
        ([], "no format_version"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_and_left_alone(post, home, content, said):
    put(home, "June", content)
    [fault] = post("save", name="July")["faults"]
    assert "June.json" in fault
    assert said in fault
    assert "already a meeting" in post("save", replaces="")["error"]
    assert json.loads((home / "meetings/June.json").read_text()) == content


def test_a_meeting_on_data_out_of_reach_cannot_be_seen_replaced_or_deleted(post, home):
    content = FILE | {"data": "closed"}
    put(home, "June", content)
    assert names(post("save", name="July")) == ["July", saved.STORY]
    assert "error" in post("save", replaces=from_file(content, "").revision)
    assert "error" in post("delete")
    assert "error" in post("save", name="August", query="?data=closed")
    assert json.loads((home / "meetings/June.json").read_text()) == content


def test_saving_needs_a_store_and_the_apps_own_page(library, demo, home):
    put(home, "June", FILE)
    body = {"name": "June", "views": [VIEW]}
    for action in ("/save", "/delete"):
        assert client_of(library).post(action, json=body).status_code == 403
        assert client_of(Library(demo)).post(action, json=body).status_code == 404
    assert [each.name for each in saved.readable_meetings(Library(demo))[0]] == [saved.STORY]


def test_the_story_is_not_told_of_other_data_called_demo(home, tmp_path):
    (tmp_path / "Demo").mkdir()
    samples.write(tmp_path / "Demo", prices=samples.prices(60, ["A", "B"]))
    library = Library(sysrisk.load(tmp_path / "Demo"), with_store=True)
    assert library.options() == {"": "Demo"}
    assert saved.readable_meetings(library) == ([], [])


def test_a_store_that_cannot_be_written_is_explained(library, home):
    home.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="cannot be written"):
        saved.save(library, "", "June", saved.story())
