"""Pinning views, arranging them, and presenting them."""

import pytest
from playwright.sync_api import expect

from tests.driving import FEW

ODD = "<b>A&B</b> =2+3"
LOWEST_FIRM = """{
    const box = cy.container().getBoundingClientRect(), scale = box.width / cy.width();
    const node = cy.nodes(".firm").max(node => node.position("y")).ele;
    const {x, y} = node.renderedPosition();
    return [node.data("firm"), box.x + x * scale, box.y + y * scale];
}"""


def pin(visitor, caption, number):
    visitor.page.get_by_role("button", name="Pin", exact=True).click()
    visitor.page.get_by_label("Caption").fill(caption)
    visitor.page.keyboard.press("Enter")
    expect(visitor.page.locator("#pin-message")).to_have_text(f"Pinned as view {number}")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_views_are_pinned_arranged_saved_opened_and_deleted(visitor, demo_site):
    page = visitor.open(demo_site, f"banks?{FEW}").page
    page.on("dialog", lambda dialog: dialog.accept())
    for number, caption in enumerate(["First", "Unwanted", ODD], 1):
        pin(visitor, caption, number)
    page.get_by_role("link", name="Meeting").click()
    visitor.says("3 views, not saved")
    expect(page.get_by_role("button", name="Download")).to_have_count(0)
    press(page, "Remove: view 2")
    press(page, "Move up: view 2")
    expect(page.get_by_label("Move up: view 1")).to_be_focused()
    page.get_by_label("Caption of view 2").fill("Second")
    page.get_by_label("Name").fill("a/b")
    press(page, "Save")
    expect(page.locator(".agenda [role=alert]")).to_contain_text("cannot name a meeting")
    page.get_by_label("Name").fill("Board")
    press(page, "Save")
    visitor.says("2 views, saved as “Board”")
    page.get_by_label("Caption of view 2").fill("Last")
    visitor.says("not saved")
    press(page, "Save")
    visitor.says("saved as “Board”")
    press(page, "Clear")
    visitor.reload().says("No view is pinned")
    press(page, "Open: Board")
    expect(page.get_by_label("Caption of view 1")).to_have_value(ODD)
    expect(page.get_by_label("Caption of view 2")).to_have_value("Last")
    press(page, "Delete: Board")
    expect(page.get_by_label("Open: Board")).to_have_count(0)
    visitor.says("2 views, not saved")


def test_presenting_keeps_its_place_and_its_controls(visitor, demo_site):
    page = visitor.open(demo_site, f"covar?{FEW}&draws=0&end=2023-06-30").page
    pin(visitor, ODD, 1)
    first = visitor.query
    visitor.type("shell-end", "2024-06-28")
    page.wait_for_url("**end=2024-06-28*")
    pin(visitor, "Later", 2)
    visitor.go("network")
    pin(visitor, "", 3)
    page.get_by_role("link", name="Meeting").click()
    press(page, "Present")
    caption, restore = page.locator("#presenter .caption"), page.locator("#presenter .restore")
    expect(caption).to_have_text(ODD)
    visitor.says("adds most")
    visitor.settle()
    assert visitor.query == first
    page.wait_for_function("document.fullscreenElement")
    expect(page.get_by_role("navigation")).to_be_hidden()
    expect(page.locator(".badge")).to_be_visible()
    plot = page.locator("#covar-ranking .js-plotly-plot")
    magnified = plot.bounding_box()["width"] / plot.evaluate("plot => plot.offsetWidth")
    assert magnified == pytest.approx(1280 / 1096, rel=0.01)

    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowRight")
    expect(caption).to_have_text("Later")
    expect(visitor.field("shell-end")).to_have_value("2024-06-28")
    visitor.reload()
    expect(caption).to_have_text("Later")
    expect(restore).to_be_hidden()

    press(page, "Settings")
    visitor.choose("direction", "Exposure")
    visitor.says("most exposed")
    expect(restore).to_be_visible()
    visitor.field("direction").click()
    expect(page.get_by_role("listbox")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("listbox")).to_be_hidden()
    visitor.field("shell-end").press("ArrowRight")
    expect(caption).to_have_text("Later")
    page.keyboard.press("PageDown")
    expect(caption).to_have_text("Network")
    visitor.says("8 firms")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#presenter .place")).to_have_text("3 of 3")
    press(page, "Settings")
    # The lowest firm lies outside the box that the graph would have without magnifying.
    firm, x, y = visitor.settle().graph(LOWEST_FIRM)
    page.mouse.click(x, y)
    page.wait_for_url(f"**focus={firm}*")
    page.go_back()
    page.go_back()
    expect(caption).to_have_text("Later")
    restore.click()
    visitor.says("adds most")
    expect(restore).to_be_hidden()

    page.keyboard.press("Escape")
    visitor.says("3 views")
    expect(page.get_by_role("navigation")).to_be_visible()
    page.wait_for_function("!document.fullscreenElement")


def test_a_meeting_on_other_data_opens_them_at_its_date(visitor, us_site):
    page = visitor.open(us_site, "banks?data=demo&end=2020-06-30").page
    page.on("dialog", lambda dialog: dialog.accept())
    pin(visitor, "Then", 1)
    page.get_by_role("link", name="Meeting").click()
    page.get_by_label("Name").fill("Other")
    press(page, "Save")
    visitor.says("saved as")
    page.locator("select.source").select_option("")
    visitor.says("No view is pinned")
    expect(visitor.field("shell-end")).to_have_attribute("placeholder", "2019-12-31")
    press(page, "Present: Other")
    expect(visitor.field("shell-end")).to_have_attribute("placeholder", "2024-12-31")
    visitor.settle().says("to 30 Jun 2020")
    assert visitor.query == {"data": "demo", "end": "2020-06-30"}
    page.evaluate("document.exitFullscreen()")
    press(page, "Delete: Other")
    expect(page.get_by_label("Open: Other")).to_have_count(0)
