"""The terms and the names that `assets/_shell/words.js` looks for in whatever a page shows."""

import html as markup
import json
from collections import defaultdict
from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses import glossary
from sysrisk.present.charts.style import Palette


def spellings(firms: pd.DataFrame) -> dict[str, str | None]:
    """The firm behind each way of writing one. None where it could as well be something else."""
    palette, meanings = Palette(firms), defaultdict[str, set[str | None]](set)
    for key, name in firms["name"].items():
        firm = str(key)
        label = markup.unescape(palette.label(firm))
        for text in (firm, str(name), palette.codes[firm], label, f"{name} ({firm})"):
            meanings[text].add(firm)
    for segment in firms["segment"].unique():
        meanings[str(segment)].add(None)
    return {text: found.pop() if len(found) == 1 else None for text, found in meanings.items()}


def vocabulary(firms: pd.DataFrame) -> html.Div:
    words = {"terms": glossary(), "names": spellings(firms)}
    marks: dict[str, Any] = {"data-words": json.dumps(words, ensure_ascii=False)}
    return html.Div(id="vocabulary", hidden=True, **marks)
