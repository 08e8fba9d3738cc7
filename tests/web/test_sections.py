import pytest

from sysrisk.web import cards
from sysrisk.web.factory import create_app
from sysrisk.web.library import Library
from sysrisk.web.page import Tab, all_pages


def test_no_callback_waits_for_a_drawing_that_came_with_the_page(demo):
    drawn = {
        output
        for page in all_pages()
        for tab in page.tabs
        for section in tab.sections
        for output in section.outputs
    }
    client = create_app(Library(demo)).server.test_client()
    followers = 0
    for callback in client.get("/_dash-dependencies").json:
        inputs = {f"{each['id']}.{each['property']}" for each in callback["inputs"]}
        if inputs & drawn and not callback["prevent_initial_call"]:
            followers += 1
            assert inputs - drawn, inputs
            assert not callback["no_output"], inputs
    assert followers


def test_a_card_that_no_section_draws_is_refused():
    card = cards.box("lost", lambda _: "text")
    for stray in (card, card.drawn_by("misspelt")):
        with pytest.raises(KeyError, match=r"lost\.children"):
            Tab(stray)
