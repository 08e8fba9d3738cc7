"""What the Meeting page is told. `assets/meeting-page.js` is its other half."""

from dataclasses import asdict
from typing import Any

from dash.development.base_component import Component

from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.page import all_pages
from sysrisk.web.view import View


class Agenda(Component):
    """The list being edited lives in the browser's tab, so the browser draws it."""

    _namespace, _type = "sysriskComponents", "Agenda"

    def __init__(self, view: View) -> None:
        props = {
            "shelf": shelf(view.library),
            "dataName": view.data_name,
            "canSave": view.library.with_store,
            "pages": {
                page.path: {"title": page.title, "tabs": {tab.name: tab.title for tab in page.tabs}}
                for page in all_pages()
            },
        }
        self._prop_names = self.available_properties = list(props)
        self._valid_wildcard_attributes: list[str] = []
        self.available_wildcard_properties: list[str] = []
        super().__init__(**props)


def shelf(library: Library) -> dict[str, Any]:
    meetings, faults = saved.within_reach(library)
    listed = [
        asdict(meeting)
        | {
            "name": name,
            "key": saved.data_key(library, meeting),
            "revision": meeting.revision,
            "shipped": name == saved.STORY,
        }
        for name, meeting in meetings.items()
    ]
    return {"meetings": listed, "faults": faults}
