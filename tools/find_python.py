"""Print the path of a Python, looking on the path and among pyenv's. Print nothing if none fits.

python tools/find_python.py         the newest, if it is newer than the one that runs this
python tools/find_python.py 3.13    that version
"""

import os
import re
import subprocess
import sys
from pathlib import Path

Version = tuple[int, ...]


def find(wanted: Version | None = None) -> Path | None:
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"), reverse=True)]
    named = [
        ((3, int(match[1])), path)
        for folder in folders
        for path in folder.glob("python3.*")
        if (match := re.fullmatch(r"python3\.(\d+)", path.name))
    ]
    for version, path in sorted(named, key=lambda each: each[0], reverse=True):
        if (version == wanted if wanted else version > sys.version_info[:2]) and _works(path):
            return path
    return None


def _works(path: Path) -> bool:
    """Rule out pyenv's idle shims, previews, and a Python that can make no environment."""
    script = "import ensurepip, sys, venv; sys.exit(sys.version_info.releaselevel != 'final')"
    try:
        return subprocess.run([path, "-c", script], capture_output=True).returncode == 0
    except OSError:
        return False


if __name__ == "__main__":
    print(find(tuple(map(int, sys.argv[1].split("."))) if sys.argv[1:] else None) or "")
