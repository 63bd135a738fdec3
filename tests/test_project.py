"""The project's own rules: its files keep in step, and imports point one way."""

import ast
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import pytest

from hubwheel_core.cli import main

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "paper_figures" / "README.md"]

# What each part of the package may import from the others.
MAY_USE = {
    "model": set(),
    "solvers": {"model"},
    "paper": {"model"},
    "files": {"model"},
    "display": {"model", "paper", "solvers"},
    "series": {"model", "solvers", "paper", "files"},
}


def test_the_conda_environment_matches_pyproject():
    listed = re.findall(r"^ +- (\S+[<>=].*)$", (ROOT / "environment.yml").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(
        [f"python{PROJECT['requires-python']}", *PROJECT["dependencies"]]
    )


def test_every_dependency_is_pinned_by_name_and_version_alone():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pinned = {re.fullmatch(r"([a-z0-9-]+)==[\w.]+( ; .*)?", line)[1] for line in lines}
    for group in PROJECT["dependencies"], *PROJECT["optional-dependencies"].values():
        assert {re.match(r"[\w-]+", wanted)[0].replace("_", "-") for wanted in group} <= pinned


@pytest.mark.parametrize("part", MAY_USE)
def test_imports_point_one_way(part):
    for path in (ROOT / "hubwheel_core" / part).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [alias.name for alias in node.names]
                if isinstance(node, ast.ImportFrom):
                    module = resolve_name("." * node.level + (node.module or ""), package)
                    names = [f"{module}.{name}" for name in names]
                used = {
                    f"{name}.".split(".")[1] for name in names if name.startswith("hubwheel_core")
                }
                assert used <= {part, "_child", *MAY_USE[part]}, path


def test_a_first_answer_loads_nothing_heavy():
    script = (
        "import sys, hubwheel_core as hw; net = hw.paper.example_1_1()\n"
        "hw.min_lost_sales(net, 36, 4).verify(); hw.paper.algorithm_1_2(net, 36, 4)\n"
        "print(*{'cvxpy', 'sympy', 'matplotlib', 'pandas', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_every_name_in_the_docs_is_reached_from_one_import():
    text = "".join(page.read_text("utf-8") for page in [*PAGES, ROOT / "docs" / "api.rst"])
    names = set(re.findall(r"(?:\bhw|^hubwheel_core)((?:\.\w+)+)", text, re.MULTILINE))
    assert {".paper.derivations", ".display.widgets", ".series"} <= names
    script = "import hubwheel_core as hw\n" + "\n".join(f"hw{name}" for name in sorted(names))
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_in_the_docs_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def test_the_readmes_commands_run_as_written(tmp_path, monkeypatch):
    text, makefile = ((ROOT / name).read_text("utf-8") for name in ("README.md", "Makefile"))
    blocks = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    commands = [shlex.split(line, comments=True) for line in blocks.splitlines()]
    shutil.copytree(ROOT / "notebooks" / "data", tmp_path / "notebooks" / "data")
    monkeypatch.chdir(tmp_path)
    for program, *words in commands:
        if program == "make":
            assert f"\n{words[0]}:" in makefile
        elif words != ["reproduce"]:  # That one takes a minute, and `make check-wheel` runs it.
            assert (program, main(words + ["--no-launch"] * (words[0] == "lab"))) == ("hubwheel", 0)
