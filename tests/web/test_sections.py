from sysrisk.web.factory import create_app
from sysrisk.web.library import Library
from sysrisk.web.page import all_pages


def test_no_callback_waits_for_a_drawing_that_came_with_the_page(demo):
    drawn = {
        output
        for page in all_pages()
        for tab in page.tabs
        for section in tab.sections
        for output in section.outputs
    }
    client = create_app(Library(demo)).server.test_client()
    followers = [
        inputs
        for callback in client.get("/_dash-dependencies").json
        if not callback["prevent_initial_call"]
        and (inputs := {f"{each['id']}.{each['property']}" for each in callback["inputs"]}) & drawn
    ]
    assert followers
    assert [inputs for inputs in followers if inputs <= drawn] == []
