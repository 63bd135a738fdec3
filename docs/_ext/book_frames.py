"""Draw the states of one widget. This runs in its notebook's kernel, after the widget's cell.

A folder gets `frames.json`, and a picture `<case>-<frame>.png` for each state. A case is one
choice of demands; a widget with no boxes to type in has just one. Its frames run through every
combination of its sliders' stops, the last slider fastest.
"""

import json
from io import BytesIO
from itertools import product
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from PIL import Image

# What the book offers in place of typing loads to the cities and to the hub.
DEMANDS = {
    "Example 1.1, reversed": ("2 3 1 6 5 4", "4 5 4 2 3 1"),
    "Example 1.1": ("4 5 4 2 3 1", "2 3 1 6 5 4"),
    "Two cities": ("1 4", "3 0"),
}
# Sliders multiply each other's frames, so these two are thinned. Any other keeps every value.
MOST_FLEETS = 15
LONGEST_HORIZON = 6


def draw(panel: Any, folder: str) -> None:
    """Write the pictures, and last the file that describes them."""
    if not hasattr(panel, "controls"):
        raise TypeError("a cell tagged widget must end with one of display.widgets")
    Path(folder).mkdir(parents=True, exist_ok=True)
    cases = []
    for number, (name, typed) in enumerate(_choices(panel).items()):
        for box, text in typed.items():
            panel.controls[box].value = text  # The fleet's slider follows the demands.
        sliders = {key: c for key, c in panel.controls.items() if key not in typed}
        stops = {key: _stops(key, slider) for key, slider in sliders.items()}
        messages = []
        for frame, values in enumerate(product(*stops.values())):
            message, png = panel._render(**typed, **dict(zip(stops, values, strict=True)))
            size = _save(png, Path(folder, f"{number}-{frame}.png"))
            messages.append(message)
        described = [
            {"label": slider.description, "stops": stops[key], "start": slider.value}
            for key, slider in sliders.items()
        ]
        cases.append({"name": name, "sliders": described, "messages": messages})
    Path(folder, "frames.json").write_text(json.dumps({"size": size, "cases": cases}))


def _choices(panel: Any) -> dict[str, dict[str, str]]:
    boxes = [key for key, control in panel.controls.items() if isinstance(control, widgets.Text)]
    if not boxes:
        return {"": {}}
    return {
        f"{name}: out {texts[0]}, in {texts[1]}": dict(zip(boxes, texts, strict=True))
        for name, texts in DEMANDS.items()
    }


def _stops(name: str, slider: Any) -> list[int]:
    values = range(slider.min, slider.max + 1)
    if name == "fleet":
        return list(values[:: -(-len(values) // MOST_FLEETS)])
    if name == "horizon":
        return [value for value in values if value <= LONGEST_HORIZON]
    return list(values)


def _save(png: bytes, path: Path) -> tuple[int, int]:
    """Save with a palette, which takes a quarter of the room, and return the size in pixels."""
    picture = Image.open(BytesIO(png)).convert("RGB")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(path)
    return picture.size
