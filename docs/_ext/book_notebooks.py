"""What a notebook's page adds to the notebook: folds, a download link and alternative text."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes

# For each of our tags, myst-nb's tag and what its prompt offers to show.
_FOLDS = {
    "solution": ("hide-cell", "the solution's code"),
    "folded": ("hide-input", "the code of this check"),
}
_CAPTION = "Figure. "


def _add_markup(app: Any, name: str, source: list[str]) -> None:
    if not name.startswith("notebooks/"):
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            _fold(cell["metadata"])
    opening = notebook["cells"][0]
    title, _, rest = "".join(opening["source"]).partition("\n")
    links = _downloads(Path(app.env.doc2path(name)), source[0])
    opening["source"] = f"{title}\n\n```{{container}} downloads\n{links}\n```\n{rest}"
    source[0] = json.dumps(notebook)


def _fold(metadata: dict[str, Any]) -> None:
    tags = metadata.get("tags", [])
    for ours, (theirs, what) in _FOLDS.items():
        if ours in tags:
            tags.append(theirs)
            prompts = {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}
            metadata["mystnb"] = prompts
            return


def _downloads(path: Path, text: str) -> str:
    """Return links to a notebook and to the files in data/ that it names."""
    links = [f"{{download}}`Download this notebook <{path.name}>`"]
    for file in sorted(path.parent.glob("data/[!.]*")):
        if file.name in text:
            links.append(f"{{download}}`Download data/{file.name} <data/{file.name}>`")
    return " ".join(links)


def _describe_figures(app: Any, page: nodes.document, name: str) -> None:
    """Give each figure the caption that `show` put after it."""
    for image in page.findall(nodes.image):
        after = image.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.paragraph) and after.astext().startswith(_CAPTION):
            image["alt"] = re.sub(r"\s+", " ", after.astext().removeprefix(_CAPTION))


def setup(app: Any) -> None:
    app.connect("source-read", _add_markup)
    app.connect("doctree-resolved", _describe_figures)
