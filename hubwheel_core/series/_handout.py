"""Put the notebooks in a folder. A file that is already there is never touched."""

from pathlib import Path

import nbformat

from ..model.errors import InputError
from ._run import Notebook, notebooks_in, read


def originals() -> Path:
    """Return the folder of notebooks: inside an installed package, or beside it in a checkout."""
    packaged = Path(__file__).with_name("notebooks")
    return packaged if packaged.is_dir() else Path(__file__).parents[2] / "notebooks"


def hand_out(folder: Path, student: bool = False) -> list[Path]:
    """Write the notebooks and their data where they are missing, and return what was written."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file: name a folder for the notebooks")
    source, written = originals(), []
    for original in [*notebooks_in(source), *sorted(source.glob("data/[!.]*"))]:
        target = folder / original.relative_to(source)
        if target.exists():
            continue
        content = original.read_bytes()
        if student and original.suffix == ".ipynb":
            content = (nbformat.writes(without_solutions(read(original))) + "\n").encode()
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            file.write(content)
        written.append(target)
    return written


def without_solutions(notebook: Notebook) -> Notebook:
    """Remove the solutions, and number the cells that are left as if they had just been run."""
    notebook.cells = [cell for cell in notebook.cells if not _is_solution(cell)]
    for count, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), 1):
        for part in (cell, *cell.outputs):
            if "execution_count" in part:
                part.execution_count = count
    return notebook


def with_solutions(folder: Path) -> list[Path]:
    """Return the notebooks in a folder that hold solutions."""
    return [path for path in notebooks_in(folder) if any(map(_is_solution, read(path).cells))]


def _is_solution(cell: Notebook) -> bool:
    return "solution" in cell.metadata.get("tags", [])
