"""A signed-in server under a path prefix, behind nginx as docs/hosting.md sets it up."""

import re
import shutil
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from sysrisk.access import accounts
from sysrisk.core import resources
from tests.driving import FEW, serving
from tests.signing import PASSWORD, add_accounts, events, hash_cheaply

MANUAL = resources.PACKAGE.parent / "docs" / "hosting.md"
NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def nginx(folder, port, upstream):
    """The manual's own lines, on loopback and without the certificate."""
    lines = re.search(r"```nginx\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    lines = re.sub(r"ssl_certificate.*", "", lines).replace("443 ssl", f"127.0.0.1:{port}")
    lines = lines.replace("http://127.0.0.1:8050", upstream).replace("/var/log/nginx", str(folder))
    paths = "".join(f"{kind}_temp_path {folder / kind};" for kind in TEMPORARY)
    main = f"daemon off; master_process off; pid {folder}/pid; error_log stderr; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ {paths} access_log off;\n{lines} }}")
    with subprocess.Popen([NGINX, "-c", folder / "nginx.conf"]) as proxy:
        try:
            while not answers(port):
                assert proxy.poll() is None, "nginx did not start"
                time.sleep(0.05)
            yield
        finally:
            proxy.terminate()


@pytest.fixture
def site(home, tmp_path, monkeypatch):
    if NGINX is None:
        pytest.skip("needs nginx")
    hash_cheaply(monkeypatch)
    add_accounts()
    with socket.create_server(("127.0.0.1", 0)) as reserved:
        port = reserved.getsockname()[1]
        url = f"http://127.0.0.1:{port}/sysrisk/"
        (home / "settings.toml").write_text(f'url = "{url}"')
        with serving([sys.executable, "-m", "sysrisk", "serve"]) as direct:
            reserved.close()
            with nginx(tmp_path, port, direct.removesuffix("/sysrisk/")):
                yield url


def sign_in(visitor, name, password=PASSWORD):
    visitor.page.get_by_label("Name").fill(name)
    visitor.page.get_by_label("Password").fill(password)
    visitor.page.get_by_role("button", name="Sign in").click()
    expect(visitor.page.locator("#account")).to_contain_text(name)
    visitor.settle()


def test_a_department_works_behind_nginx(site, visitor, shared, tmp_path):
    # Any request outside the prefix counts as one to another host, and fails the test.
    page, visitor.home = visitor.page, site
    page.goto(f"{site}banks?{FEW}")
    sign_in(visitor, "admin")
    visitor.says("8 firms")
    assert zipfile.is_zipfile(visitor.download("All tables"))

    visitor.go("data")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(shared / "data" / "us" / "Example_Small_3.xlsx")
    visitor.says("20 firms")
    page.locator("#data-name").fill("Sealed")
    page.get_by_role("button", name="Save and open").click()
    expect(page.locator("select.source")).to_have_value("Sealed")
    visitor.open(site, "data?tab=stored")
    with page.expect_download() as download:
        page.get_by_role("link", name="Export").click()
    assert "prices.csv" in zipfile.ZipFile(download.value.path()).namelist()

    page.get_by_role("link", name="Administration").click()
    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name="Sealed"))
    row.get_by_text("Change").click()
    row.get_by_label("analyst-a").check()
    row.get_by_role("button", name="Limit to these").click()
    expect(page.get_by_role("status")).to_contain_text("Sealed is open to analyst-a")
    visitor.open(site, f"banks?{FEW}")
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("status")).to_have_text("You are signed out.")
    assert page.evaluate("sessionStorage.length") == 0

    page.goto(f"{site}data?tab=stored")
    sign_in(visitor, "viewer")
    expect(page.get_by_role("button", name="Choose files")).to_be_hidden()
    expect(page.locator("#data-stored")).to_contain_text("Nothing is stored")
    assert "Sealed" not in page.content()
    assert visitor.problems == []

    # A sign-in that ends in an open page leads back to the view that was asked for.
    accounts.set_password("viewer", PASSWORD)
    page.locator("nav").get_by_role("link", name="Banks").click()
    sign_in(visitor, "viewer")
    assert page.url == f"{site}banks"
    visitor.problems = [problem for problem in visitor.problems if "401" not in problem]

    done = [(event["who"], event["event"]) for event in events()]
    assert done.count(("admin", "export")) == 2
    assert {("admin", "import"), ("admin", "limit"), ("admin", "sign out")} <= set(done)
    assert "Large" not in (tmp_path / "sysrisk.log").read_text()
