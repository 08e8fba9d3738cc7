import io
import sys
import urllib.error
import urllib.request
import zipfile

import pytest
from playwright.sync_api import expect

import sysrisk
from sysrisk.dataset import store
from sysrisk.dataset.dataset import contents_of
from sysrisk.web.factory import create_app
from sysrisk.web.library import Library
from tests import samples
from tests.driving import serving


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SYSRISK_HOME", str(tmp_path_factory.mktemp("store")))
        with serving([sys.executable, "-m", "sysrisk", "serve"]) as address:
            yield address


def choose(visitor, files, label="Choose files"):
    with visitor.page.expect_file_chooser() as chooser:
        visitor.page.get_by_role("button", name=label).click()
    chooser.value.set_files(files)


def drop(visitor, name, text):
    transfer = visitor.page.evaluate_handle(
        "([name, text]) => { const t = new DataTransfer(); "
        "t.items.add(new File([text], name)); return t; }",
        [name, text],
    )
    visitor.page.dispatch_event(".dropzone", "drop", {"dataTransfer": transfer})


def tab(visitor, name):
    visitor.page.locator(".tabs button", has_text=name).click()
    expect(visitor.page.locator(".tabs .chosen")).to_contain_text(name)


def save(visitor, name=None):
    if name:
        visitor.page.locator("#data-name").fill(name)
    visitor.page.get_by_role("button", name="Save and open").click()
    expect(visitor.page.locator("h1")).to_contain_text("ΔCoVaR")
    visitor.settle()


def test_from_the_indian_files_to_the_indian_dashboard(visitor, site, shared):
    page = visitor.open(site, "data").page
    choose(visitor, sorted((shared / "data" / "india" / "prices").iterdir()))
    visitor.says("58 firms, with daily prices")
    visitor.says("nothing is repaired")
    expect(page.locator(".preview.read")).to_contain_text("ALBK.NS (prices)")
    tab(visitor, "Findings")
    page.get_by_role("button", name="Accept all repairs").click()
    expect(page.get_by_role("button", name="Undo all repairs")).to_be_visible()
    tab(visitor, "Firms")
    page.get_by_role("button", name="Use these names and segments").click()
    expect(page.locator("#data-segments")).to_contain_text("Housing finance")
    save(visitor, "India")

    visitor.go("banks")
    for segment in ("Housing finance (6)", "Other lender (14)"):
        page.get_by_label(segment).click()
        expect(page.get_by_label(segment)).not_to_be_checked()
    visitor.type("banks-start", "2018-01-01")
    page.wait_for_url("**start=2018*")
    visitor.type("banks-end", "2018-12-31")
    visitor.says("38 firms in 2 segments, from 1 Jan 2018 to 31 Dec 2018")

    banks = sysrisk.load("India").select(
        segments="Public-sector bank,Private bank", start="2018-01-01", end="2018-12-31"
    )
    network, score = sysrisk.risk_network(banks, history=False), sysrisk.risk_score(banks)
    assert visitor.go("network").graph("cy.nodes('.firm').length") == len(network.nodes) == 37
    visitor.go("score").says(banks.firms.at[score.firms["contribution"].idxmax(), "name"])
    expect(page.locator(".tile .value").first).to_have_text(f"{score.system['score'][0]:.1f}")
    assert len(contents_of(banks).repairs) > 200


def test_a_file_is_corrected_saved_updated_and_deleted(visitor, site, tmp_path):
    page = visitor.open(site, "data").page
    prices = samples.prices(400).rename(columns={"D": "X"})
    drop(visitor, "odd.csv", "date,A\n01/02/2020,1.5\n")
    visitor.says("may be day first or month first. Give the order of dates.")
    page.get_by_role("combobox", name="Dates").select_option("month-first")
    visitor.says("1 firm, with prices from 2 Jan 2020")
    page.go_back()
    visitor.says("may be day first")
    drop(visitor, "desk 2015-06.csv", prices.iloc[:350].to_csv())
    expect(page.locator(".tabs .chosen")).to_contain_text("2")
    page.get_by_role("button", name="Leave this file out").click()
    visitor.says("4 firms")
    page.get_by_label("Role of X").select_option("states")
    visitor.says("3 firms")
    page.get_by_label("Kind of X").select_option("price")
    tab(visitor, "Firms")
    page.locator("#data-firms").get_by_label("Name of A").fill("Alpha Bank")
    page.keyboard.press("Tab")
    page.keyboard.type("Large\n")
    expect(page.locator("#data-segments")).to_contain_text("Large")
    tab(visitor, "Coverage")
    expect(page.locator("#data-roles")).to_contain_text(
        "With caps, opens Default risk and Stress test"
    )
    expect(page.locator("#data-name")).to_have_value("My data")
    page.locator("#data-name").fill("demo")
    page.get_by_role("button", name="Save and open").click()
    expect(page.locator("#data-said")).to_contain_text("cannot name a data set")
    save(visitor, "Desk")
    assert sysrisk.load("Desk").firms.loc["A", ["name", "segment"]].tolist() == [
        "Alpha Bank",
        "Large",
    ]

    visitor.go("data")
    page.locator("#data-target").select_option("update")
    drop(visitor, "desk 2015-10.csv", prices.iloc[340:].to_csv())
    expect(page.locator("#data-notes")).to_contain_text("Added 50 dates to prices")
    save(visitor)
    expect(visitor.field("shell-end")).to_have_attribute(
        "placeholder", f"{prices.index[-1]:%Y-%m-%d}"
    )
    assert len(sysrisk.load("Desk").table("states")["X"].dropna()) == 400

    visitor.go("data")
    tab(visitor, "Stored")
    row = page.locator("#data-stored tr", has_text="Desk")
    with page.expect_download() as download:
        row.get_by_text("Export").click()
    download.value.save_as(tmp_path / "back.zip")
    assert sysrisk.load(tmp_path / "back.zip").table("prices").shape == (400, 3)
    page.once("dialog", lambda dialog: dialog.accept("Desk 2"))
    row.get_by_text("Rename").click()
    expect(row).to_contain_text("Desk 2 (open)")
    page.once("dialog", lambda dialog: dialog.accept())
    row.get_by_text("Delete").click()
    visitor.says("40 firms")
    assert not any(name.startswith("Desk") for name in store.names())


def test_the_data_set_is_in_the_address_and_one_repair_can_be_taken_back(visitor, site):
    prices = samples.prices(400)
    prices.iloc[50, 0] *= 5
    sysrisk.save(sysrisk.repair(sysrisk.load(prices=prices)), "Spiky")
    page = visitor.open(site, "covar?firms=MERI,TALL").page
    page.locator("select.source").select_option("Spiky")
    expect(page.locator("#selection-summary")).to_have_text("All 4 firms")
    assert visitor.query == {"data": "Spiky"}
    visitor.reload().go("data").says("1 is repaired")
    assert max(visitor.traces("data-finding-chart")["As read"]) == prices["A"].max()
    page.get_by_label("Remove this value").click()
    visitor.says("nothing is repaired")
    save(visitor)
    expect(page.locator("#covar-notes li").first).to_contain_text("not repaired: A")
    page.goto(f"{site}covar?data=Gone")
    expect(page.locator(".page")).to_contain_text('no stored data set "Gone"')


def test_an_oversized_upload_is_refused_in_words_and_unsent(visitor, site, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(1100 * 2**20)
    sent = []
    visitor.open(site, "data").page.on("request", lambda request: sent.append(request.url))
    choose(visitor, tmp_path / "huge.csv")
    expect(visitor.page.locator("#data-said")).to_contain_text(
        "huge.csv: 1,100 MiB is past the limit of 1,024 MiB"
    )
    assert not any("/upload/" in url for url in sent)


def test_another_site_can_neither_read_nor_change_the_store(site):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for request in (
        urllib.request.Request(f"{site}_data/export.zip", headers={"Host": "elsewhere.example"}),
        urllib.request.Request(f"{site}_data/act/delete", b'{"name": "India"}'),
    ):
        with pytest.raises(urllib.error.HTTPError, match="403"):
            opener.open(request)


def test_an_upload_cannot_leave_its_folder(home, demo):
    client = create_app(Library(demo, with_store=True)).server.test_client()
    headers = {"X-Sysrisk": "1"}
    batch = client.post("/_data/announce", json=[["../../../x.csv", 3]], headers=headers).json[
        "batch"
    ]
    client.post(f"/_data/upload/{batch}/0", data=b"abcdefgh", headers=headers)
    (path,) = home.parent.rglob("x.csv")
    assert path.parent.name == batch
    answer = client.post(
        "/_data/act/files", json={"batch": batch, "update": False}, headers=headers
    )
    assert "did not arrive whole" in answer.json["error"]


def test_the_wsgi_app_has_templates_but_no_store(home, demo):
    sysrisk.save(demo, "secret")
    library = Library(demo)
    client = create_app(library).server.test_client()
    assert (
        "prices.csv"
        in zipfile.ZipFile(io.BytesIO(client.get("/_data/templates.zip").data)).namelist()
    )
    assert client.post("/_data/announce", json=[], headers={"X-Sysrisk": "1"}).status_code == 405
    assert library.options() == {"": "Demo"}
    with pytest.raises(sysrisk.InputError, match="only the data that it was started with"):
        library.get("secret")
