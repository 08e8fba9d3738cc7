"""How Cytoscape draws the elements of `drawing.py`."""

from typing import Any

from sysrisk.present.charts import style

HURTS, HURT_BY, LINE = style.WARM, style.ACCENT, "#5f6f80"
_TEXT = {"label": "data(label)", "font-family": "Inter, Arial, sans-serif", "color": style.MUTED}
_NOTE = {**_TEXT, "font-size": 12, "events": "no", "text-valign": "center", "text-halign": "right"}
_MARK = {"shape": "data(shape)", "background-color": "data(colour)"}


def _coloured(colour: str, layer: int) -> dict[str, Any]:
    return {"line-color": colour, "target-arrow-color": colour, "z-index": layer}


_RULES: dict[str, dict[str, Any]] = {
    "node.firm": {
        **_TEXT,
        **_MARK,
        "width": "data(size)",
        "height": "data(size)",
        "border-width": 1,
        "border-color": "white",
        "color": style.INK,
        "font-size": "data(font)",
        "text-valign": "center",
        "text-halign": "center",
        "text-margin-x": "data(dx)",
        "text-margin-y": "data(dy)",
        "text-rotation": "data(turn)",
        "text-outline-color": "white",
        "text-outline-width": 1.5,
        "text-events": "yes",
        "overlay-opacity": 0,
    },
    "node.corner, node.caption": {**_NOTE, "background-opacity": 0, "width": 1, "height": 1},
    "node.caption": {"font-size": 14, "font-weight": 600, "color": style.INK},
    "node.key": {**_NOTE, **_MARK, "width": 11, "height": 11, "text-margin-x": 4},
    "node.box": {
        **_NOTE,
        "shape": "round-rectangle",
        "width": "data(width)",
        "height": "data(height)",
        "background-color": "#f4f6f8",
        "text-valign": "top",
        "text-halign": "center",
        "text-margin-y": 18,
        "z-compound-depth": "bottom",
    },
    "edge": {
        "curve-style": "unbundled-bezier",
        "control-point-distances": "data(bend)",
        "control-point-weights": 0.5,
        "edge-distances": "node-position",
        "width": "data(width)",
        "opacity": "data(opacity)",
        "line-color": LINE,
        "target-arrow-color": LINE,
        "target-arrow-shape": "triangle",
        "arrow-scale": "data(arrow)",
        "z-index": "data(layer)",
        "overlay-opacity": 0,
    },
    "edge.unsure, edge.lost": {"line-style": "dashed", "line-dash-pattern": [6, 4]},
    "edge.gained": _coloured(HURTS, 1500),
    "edge.lost": _coloured(HURT_BY, 1200),
    "node.faded": {"opacity": 0.35},
    "edge.faded": {"opacity": 0.05, "events": "no"},
    "node.focus": {"border-width": 3, "border-color": style.INK, "font-weight": "bold"},
    "edge.hurts, edge.from-hovered": {**_coloured(HURTS, 2000), "opacity": 0.95},
    "edge.hurt-by, edge.to-hovered": {**_coloured(HURT_BY, 1500), "opacity": 0.95},
    "edge.hovered": {**_coloured(style.INK, 3000), "opacity": 1},
}
STYLESHEET = [{"selector": selector, "style": rule} for selector, rule in _RULES.items()]
