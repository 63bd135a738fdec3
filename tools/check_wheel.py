"""Build a wheel, install it with plain pip outside the checkout, and try each command.

python tools/check_wheel.py         the wheel
python tools/check_wheel.py --git   the same, installed from this checkout's git URL
"""

import json
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from lab_server import running_lab

ROOT = Path(__file__).resolve().parents[1]


def output(*command: str | Path, cwd: Path) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def check(work: Path, from_git: bool) -> None:
    source: str | Path = f"git+{ROOT.as_uri()}"
    if not from_git:
        output(sys.executable, "-m", "build", "--wheel", "--outdir", work, cwd=ROOT)
        source = next(work.glob("*.whl"))
    venv.create(work / "env", with_pip=True)
    scripts = work / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    output(scripts / "pip", "install", "--quiet", "-c", ROOT / "constraints.txt", source, cwd=work)
    hubwheel = scripts / "hubwheel"

    (work / "lanes.csv").write_text("origin,destination,loads\nA,B,1\nB,A,3\n")
    outputs = "--schedule", "trips.xlsx", "--picture", "trips.png"
    answer = json.loads(output(hubwheel, "solve", "lanes.csv", "--json", *outputs, cwd=work))
    assert (answer["fleet"], answer["verified"]) == (6, True), answer

    output(hubwheel, "homework", "course", "--seed", "1", cwd=work)
    assert (work / "course" / "nbgrader_config.py").is_file()
    assert list((work / "course" / "source").glob("*/*.ipynb")), "homework wrote no sheet"

    with running_lab([hubwheel, "lab", "students", "--student"], work) as lab:
        served = {entry["name"] for entry in lab.get("api/contents")["content"]}
    assert served >= {path.name for path in (ROOT / "notebooks").glob("*.ipynb")}, served

    # Running the student edition also shows that nothing leans on a solution.
    verdicts = output(hubwheel, "reproduce", "students", cwd=work)
    assert "Assertion 1.1" in verdicts, verdicts
    figures = {path.name for path in (work / "students" / "paper_figures").iterdir()}
    assert figures == {path.name for path in (ROOT / "paper_figures").glob("*.[sp][vn]g")}, figures
    print(f"every command works when installed from {'git' if from_git else 'a wheel'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder), from_git="--git" in sys.argv)
