"""A data set that is limited to one analyst, and drafts that are each account's own."""

import json
from pathlib import Path

import pytest

import sysrisk
from sysrisk.access import accounts, readers
from sysrisk.access.roles import Role
from sysrisk.analyses.stress.settings import ScenarioSettings
from sysrisk.cli.main import main
from sysrisk.core.errors import InputError
from sysrisk.dataset import store
from sysrisk.web.library import Library, name_to_serve
from sysrisk.web.page import all_pages
from tests.driving import FEW
from tests.signing import OWN_PAGE, PASSWORD, Client, app_of, events, keep_limited

SEALED, REFUSAL = "data=Sealed", "that is open to you"


@pytest.fixture
def app(app, small):
    keep_limited(small)
    return app


def admitted(name):
    return readers.names(store.folder() / name)


def test_no_page_section_or_download_shows_it_to_others_even_when_cached(app):
    named, other = Client(app, "analyst-a"), Client(app, "analyst-b")
    assert "AAA" in named.section("data", "data", f"{SEALED}&tab=firms")
    assert "AAA" in named.call("page.children", "banks", SEALED).text
    assert "filename" in named.call("download.data", "data", SEALED).text
    for page in all_pages():
        for tab in page.tabs:
            query = f"{SEALED}&tab=firms" + f"&view={tab.name}" * bool(tab.name)
            assert REFUSAL in other.call("page.children", page.path, query).text
            for section in tab.sections:
                assert REFUSAL in other.section(section.name, page.path, query), section.name
            for table in tab.files | page.files:
                assert REFUSAL in other.call("download.data", page.path, query, table).text
    for route in ("export.zip", "mapping.json"):
        assert named.get(f"/_data/{route}?{SEALED}").status_code == 200
        assert REFUSAL in other.get(f"/_data/{route}?{SEALED}").text
    assert REFUSAL in other.act("save", SEALED, name="Copy")["error"]
    assert REFUSAL in other.act("files", SEALED, batch=other.send(), update=True)["error"]
    assert other.act("save", name="sealed")["error"].startswith("That name cannot be used")
    exports = [(e["who"], e["data"], e["file"]) for e in events() if e["event"] == "export"]
    files = ("sysrisk-data.xlsx", "Sealed.zip", "Sealed-mapping.json")
    assert exports == [("analyst-a", "Sealed", file) for file in files]


def test_others_are_not_told_its_name(app):
    pinned = {
        "name": "Board",
        "query": SEALED,
        "views": [{"page": "banks", "query": "", "caption": ""}],
    }
    assert "error" not in Client(app, "analyst-a").post("/_meetings/save", pinned).json
    for who in ("viewer", "analyst-a", "admin"):
        client = Client(app, who)
        for said in (
            client.section("data", "data", "tab=stored"),
            client.call("page.children", "meeting").text,
            client.call("selection-data.children").text,
            client.call("page.children", "banks", "data=Sealde").text,
        ):
            assert ("Sealed" in said) == (who != "viewer")
    viewer = Client(app, "viewer")
    for page in all_pages():
        for tab in page.tabs:
            query = f"view={tab.name}"
            assert "Sealed" not in viewer.call("page.children", page.path, query).text
            for section in tab.sections:
                assert "Sealed" not in viewer.section(section.name, page.path, query)


def test_the_limit_holds_when_it_is_the_data_served(app):
    served = app_of("Sealed")
    assert "AAA" in Client(served, "analyst-a").call("page.children", "banks").text
    assert "not open to you" in Client(served, "viewer").call("page.children", "banks").text
    for sources, changed in ((["Sealed", "demo"], False), (["Sealed"], True)):
        with pytest.raises(InputError, match="would not hold"):
            name_to_serve(sources, changed, guarded=True)


def test_nothing_opens_outside_a_request(app, small):
    library = Library(small, with_store=True)
    library.guarded = True
    assert library.names() == []
    with pytest.raises(InputError, match="signed in"):
        library.get(None)


def test_the_limit_follows_the_data_set(app, small, capsys):
    assert main(["rename", "Sealed", "Moved"]) == 0
    sysrisk.save(small, "Moved", replace=True)
    assert Client(app, "analyst-a").act("save", "data=Moved", name="Copy")["data"] == "Copy"
    assert admitted("Moved") == admitted("Copy") == ["analyst-a"]
    assert main(["delete", "Moved", "--yes"]) == 0
    sysrisk.save(small, "Moved")
    assert admitted("Moved") is None


def test_its_meetings_follow_it_and_never_pass_to_the_next_of_its_name(app, small):
    def shown(who):
        return "Secret" in Client(app, who).call("page.children", "meeting").text

    view = {"page": "banks", "query": "", "caption": "Secret"}
    pinned = {"name": "Board", "query": SEALED, "views": [view]}
    assert "error" not in Client(app, "analyst-a").post("/_meetings/save", pinned).json
    other = Client(app, "analyst-b")
    assert REFUSAL in other.post("/_meetings/save", pinned).json["error"]
    own = {"name": "Board", "query": "", "views": [view | {"caption": ""}]}
    assert "error" not in other.post("/_meetings/save", own).json
    assert main(["rename", "Sealed", "Moved"]) == 0
    sysrisk.save(small, "Sealed")
    sysrisk.save(small, "Moved", replace=True)
    assert (shown("analyst-a"), shown("analyst-b")) == (True, False)
    assert main(["delete", "Moved", "--yes"]) == 0
    sysrisk.save(small, "Moved")
    assert not shown("admin")


def test_a_role_is_not_offered_what_it_would_be_refused(app):
    for who, saves, deletes in (("viewer", 0, 0), ("analyst-a", 1, 0), ("admin", 1, 1)):
        client = Client(app, who)
        agenda = client.call("page.children", "meeting").text
        assert (agenda.count('"canSave":true'), agenda.count('"canDelete":true')) == (
            saves,
            deletes,
        )
        assert ('"action":"label"' in client.section("data", "data", "tab=firms")) == saves


def test_each_change_to_the_store_is_audited_with_who_made_it(app, tmp_path):
    analyst, admin, before = Client(app, "analyst-a"), Client(app, "admin"), len(events())
    analyst.act("save", f"draft={analyst.drop()}", name="New")
    analyst.act("save", "data=New", name="New")
    assert "error" in analyst.act("delete", name="New")
    admin.act("rename", name="New", new="Old")
    assert main(["export", "Old", "--out", str(tmp_path / "old.zip")]) == 0
    admin.act("delete", name="Old")
    done = [(e["event"], e["who"].startswith("(") or e["who"], e.get("data")) for e in events()]
    assert done[before:] == [
        ("import", "analyst-a", "New"),
        ("update", "analyst-a", "New"),
        ("refuse", "analyst-a", None),
        ("rename", "admin", "New"),
        ("export", True, "Old"),
        ("delete", "admin", "Old"),
    ]


def test_a_name_given_again_or_a_damaged_limit_admits_nobody(app):
    accounts.remove("analyst-a")
    accounts.add("analyst-a", Role.ANALYST, PASSWORD)
    client = Client(app, "analyst-a")
    assert client.get(f"/_data/export.zip?{SEALED}").status_code == 404
    (store.folder() / "Sealed" / readers.FILE).write_text("{")
    assert client.get(f"/_data/export.zip?{SEALED}").status_code == 404


def test_removing_the_last_administrator_is_warned_of(staffed, capsys):
    for name, warned in (("viewer", False), ("admin", True)):
        assert main(["user", "remove", name]) == 0
        assert ("No administrator is left" in capsys.readouterr().err) == warned


def test_an_administrator_sets_and_lifts_it(app):
    admin, viewer = Client(app, "admin"), Client(app, "viewer")
    for do, named, status in (("limit", ["viewer"], 200), ("limit", [], 404), ("lift", [], 200)):
        admin.submit("/administration", do=do, name="Sealed", reader=named)
        assert viewer.get(f"/_data/export.zip?{SEALED}").status_code == status
    assert "no stored data set" in admin.submit("/administration", do="limit", name="..").text


def test_drafts_and_uploads_are_their_owner_s(app):
    owner, other = Client(app, "analyst-a"), Client(app, "analyst-b")
    draft, batch = f"draft={owner.drop()}", owner.send()
    assert "2 firms" in owner.section("data", "data", draft)
    assert "no longer open" in other.section("data", "data", draft)
    assert "no longer open" in other.act("discard", draft)["error"]
    assert "no longer open" in other.act("files", batch=batch, update=False)["error"]
    assert "no longer open" in other.http.post(f"/_data/upload/{batch}/0", headers=OWN_PAGE).text
    assert owner.act("save", draft, name="New")["data"] == "New"
    assert admitted("New") is None


def test_a_draft_closes_when_its_data_set_is_withdrawn(app):
    client = Client(app, "analyst-a")
    draft = client.act("label", SEALED, firm="AAA", key="name", value="A")["change"]["draft"]
    readers.limit(store.folder() / "Sealed", [])
    assert REFUSAL in client.section("data", "data", f"draft={draft}")


def test_imports_can_start_out_private(staffed, small):
    client = Client(app_of(small, private_imports=True), "analyst-b")
    client.act("save", f"draft={client.drop()}", name="New")
    assert admitted("New") == ["analyst-b"]


def test_an_address_cannot_name_a_file_on_the_server(staffed, demo, tmp_path, monkeypatch):
    path = tmp_path / "planted.json"
    path.write_text(json.dumps({"format_version": 1, "shocks": {"MARKET": "-15%"}}))
    opened, plain_open = [], Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, *a, **k: opened.append(path.name) or plain_open(path, *a, **k)
    )
    client = Client(app_of(demo), "admin")
    stress = next(page for page in all_pages() if page.path == "stress")
    for named in (path, "../../planted"):
        query = f"{FEW}&draws=20&scenario={named}&scenarios={named}&mapping={named}"
        for tab in stress.tabs:
            for section in tab.sections:
                client.section(section.name, "stress", f"{query}&view={tab.name}")
        for table in ("", *stress.files):
            client.call("download.data", "stress", query, table)
        assert "error" in client.post("/_scenarios/save", {"query": query, "name": "Taken"}).json
        client.post("/_scenarios/delete", {"name": str(named).removesuffix(".json")})
        assert "no stored data set" in client.call("page.children", "banks", f"data={named}").text
    assert path.name not in opened
    # As a command would, which shows that this test can see it.
    ScenarioSettings(scenario=str(path)).resolved()
    assert path.name in opened
