"""The data that `assets/meeting/meeting-page.js` draws the Meeting page from."""

from dataclasses import asdict
from typing import Any

from sysrisk.access.roles import Role
from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.page import all_pages
from sysrisk.web.parts import OwnComponent
from sysrisk.web.view import View


class Agenda(OwnComponent):
    """The list being edited lives in the browser's tab, so the browser draws it."""

    def __init__(self, view: View) -> None:
        props = {
            "shelf": shelf(view.library),
            "dataName": view.data_name,
            "canSave": view.library.may_change(),
            "canDelete": view.library.may_change(Role.ADMINISTRATOR),
            "pages": {
                page.path: {"title": page.title, "tabs": {tab.name: tab.title for tab in page.tabs}}
                for page in all_pages()
            },
        }
        super().__init__(**props)


def shelf(library: Library) -> dict[str, Any]:
    meetings, faults = saved.readable_meetings(library)
    listed = [
        asdict(each.meeting)
        | {
            "name": each.name,
            "key": each.key,
            "revision": each.meeting.revision,
            "shipped": each.name == saved.STORY,
        }
        for each in meetings
    ]
    return {"meetings": listed, "faults": faults}
