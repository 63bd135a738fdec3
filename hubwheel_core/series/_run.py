"""Run notebooks, and read the verdicts and figures that they leave in their outputs."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event
from typing import Any

import nbformat
import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from tqdm import tqdm

from ..model.errors import InputError
from . import figures

Notebook = Any  # nbformat's nodes are dictionaries with attribute access.

_SECONDS_A_CELL = 600


class NotebookError(RuntimeError):
    """A notebook stopped with an error."""


def notebooks_in(folder: Path) -> list[Path]:
    """Return the numbered notebooks in order, without Jupyter's copies ("...-Copy1")."""
    return sorted(p for p in folder.glob("*.ipynb") if re.fullmatch(r"\d\d[a-z]?_\w+", p.stem))


def read(path: Path) -> Notebook:
    """Read a notebook."""
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a notebook that can be read: {error}") from None


def run_all(paths: list[Path], figure_folder: Path | None) -> dict[str, Notebook]:
    """Run the notebooks with a progress bar, and return them by file name. No file changes."""
    notebooks = {path: read(path) for path in paths}
    cells = sum(cell.cell_type == "code" for book in notebooks.values() for cell in book.cells)
    slow = {} if sys.stderr.isatty() else {"mininterval": 10, "maxinterval": 60}
    with tqdm(total=cells, unit="cell", **slow) as bar:
        for path, notebook in notebooks.items():
            bar.set_description(path.stem)
            _run(path, notebook, figure_folder, lambda **_: bar.update())
    return {path.name: notebook for path, notebook in notebooks.items()}


def records(notebook: Notebook, key: str) -> Iterator[dict[str, Any]]:
    """Yield what the outputs hold under a metadata key."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if key in output.get("metadata", {}):
                yield output.metadata[key]


def _run(
    path: Path, notebook: Notebook, figure_folder: Path | None, tick: Callable[..., Any]
) -> None:
    # With no folders to search, the only kernel is this Python, which has the library.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    if zmq.has("curve"):
        manager.transport_encryption = "auto"  # Or each kernel warns that it has none.
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=_SECONDS_A_CELL,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        on_cell_executed=tick,
    )
    environment = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
    environment["HUBWHEEL_QUIET"] = "1"
    environment[figures.FOLDER_VARIABLE] = str(figure_folder.resolve()) if figure_folder else ""
    try:
        _execute(client, manager, environment)
    except CellExecutionError as error:
        cause = f"{error.ename}: {error.evalue}".removesuffix(": ")
        raise NotebookError(
            f"{path.name} stopped at cell {client.code_cells_executed} with {cause}"
        ) from error
    except (CellTimeoutError, DeadKernelError) as error:
        raise NotebookError(
            f"{path.name} stopped at cell {client.code_cells_executed}: its kernel died or hung"
        ) from error


def _execute(client: NotebookClient, manager: Any, environment: dict[str, str]) -> None:
    """Run in a thread. In the main one nbclient would take Ctrl-C, and end in tracebacks."""
    started = Event()
    client.on_notebook_start = lambda **_: started.set()
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(client.execute, env=environment, cleanup_kc=True)
        try:
            while not run.done():
                wait([run], 0.2)  # On Windows, Ctrl-C does not break an endless wait.
        except KeyboardInterrupt:
            while not run.done():
                # nbclient cleans up quietly only after a kernel that has started.
                if started.is_set() and (kernel := manager.provisioner.process):
                    kernel.kill()
                wait([run], 0.2)
            raise
    run.result()
