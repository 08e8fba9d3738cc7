import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest

import sysrisk
from sysrisk.cli.main import main
from sysrisk.dataset import store
from sysrisk.dataset.catalogue import catalogue
from tests.examples import run_example

FOLDERS = {"us-financials": "us", "india-lenders": "india/prices"}


@pytest.fixture
def files(shared):
    """Each pinned address's path, and the real file behind it."""
    return {
        f"/{entry.repository}/{entry.commit}/{path}": shared
        / "data"
        / FOLDERS[name]
        / path.split("/")[-1]
        for name, entry in catalogue().items()
        for path in entry.files
    }


@pytest.fixture
def mirror(files, home, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            content = files[unquote(self.path)].read_bytes()
            fault = server.fault if "SBIN" in self.path else None
            self.send_response(404 if fault == "gone" else 200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write({"cut": content[:5000], "changed": content[::-1]}.get(fault, content))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.fault = [], None
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield server
        server.shutdown()


def test_the_pins_are_those_of_the_real_files(shared, files):
    pins = [sha256 for entry in catalogue().values() for sha256 in entry.files.values()]
    assert pins == [hashlib.sha256(path.read_bytes()).hexdigest() for path in files.values()]
    readme = (shared / "data" / "README.md").read_text(encoding="utf-8")
    assert all(entry.commit in readme for entry in catalogue().values())


def test_the_list_gives_credit_and_licence(capsys):
    assert main(["fetch"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert all(word in text for word in (*FOLDERS, "Apache-2.0", "dushmis", "model-labelled"))


def test_a_fetch_lands_in_the_store_with_names_and_segments(mirror, india):
    assert main(["fetch", "india-lenders", "--mirror", mirror.address]) == 0
    data = sysrisk.load("india-lenders")
    assert data.table("prices").equals(india.table("prices"))
    assert data.firms["segment"].value_counts().to_dict() == {
        "Public-sector bank": 19,
        "Private bank": 19,
        "Other lender": 14,
        "Housing finance": 6,
    }
    assert "model-labelled" in data.warnings[-1]
    assert "Apache-2.0" in store.describe("india-lenders")["credit"]
    assert len(sysrisk.fetch("us-financials", mirror=mirror.address).firms) == 20


@pytest.mark.parametrize(
    ("fault", "message"),
    [("cut", "connection was cut"), ("changed", "does not match its pinned hash"), ("gone", "404")],
)
def test_a_bad_download_keeps_nothing_bad_and_can_be_resumed(mirror, home, capsys, fault, message):
    mirror.fault = fault
    assert main(["fetch", "india-lenders", "--mirror", mirror.address]) == 2
    assert message in capsys.readouterr().err
    assert store.names() == []
    assert {path.suffix for path in (home / "cache/downloads/india-lenders").iterdir()} == {".csv"}
    mirror.fault, mirror.asked = None, []
    assert main(["fetch", "india-lenders", "--mirror", mirror.address]) == 0
    assert mirror.asked[0].endswith("/SBIN.NS.csv")


def test_the_example_in_its_help_runs(mirror, monkeypatch):
    monkeypatch.setattr("sysrisk.dataset.catalogue.HOST", mirror.address)
    run_example("fetch")
    assert mirror.asked
