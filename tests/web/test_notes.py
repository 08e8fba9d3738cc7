from plotly.io.json import to_json_plotly

from sysrisk.core.notes import Kind, Note
from sysrisk.web import parts


def test_a_note_that_may_change_the_conclusion_comes_first_and_is_never_folded():
    notes = [Note(Kind.REPAIRED, "aside"), *(Note(Kind.ROUGH, f"rough {n}") for n in range(3))]
    notes += [Note(Kind.DOUBTFUL, f"grave {n}") for n in range(4)]
    shown, folded = parts.notes(notes)
    assert [item.children for item in shown.children] == [f"grave {n}" for n in range(4)]
    rest = to_json_plotly(folded)
    assert rest.index("rough 2") < rest.index("aside")
