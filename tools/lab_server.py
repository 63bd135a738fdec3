"""Start `hubwheel lab` on a free local port for the length of a check."""

import json
import os
import secrets
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple


class Lab(NamedTuple):
    port: int
    token: str

    def url(self, path: str) -> str:
        return f"http://127.0.0.1:{self.port}/{path}?token={self.token}"

    def get(self, path: str) -> Any:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(self.url(path), timeout=30) as reply:
            return json.load(reply)


@contextmanager
def running_lab(command: list[str | Path], work: Path) -> Iterator[Lab]:
    """Run the command with Jupyter's settings and log in `work`, and with no look for updates."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        lab = Lab(probe.getsockname()[1], secrets.token_hex())
    options = [
        "--no-browser",
        "--ip=127.0.0.1",
        "--port",
        str(lab.port),
        "--ServerApp.port_retries=0",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--expose-app-in-browser",
    ]
    settings = {f"JUPYTER_{name}_DIR": str(work / "jupyter") for name in ("CONFIG", "DATA")}
    environment = {**os.environ, **settings, "JUPYTER_TOKEN": lab.token}
    with (work / "lab.log").open("w") as log:
        server = subprocess.Popen(
            [*command, *options], cwd=work, env=environment, stdout=log, stderr=log
        )
    try:
        for _ in range(240):
            with suppress(OSError):
                if server.poll() is not None or lab.get("api/status"):
                    break
            time.sleep(0.5)
        if server.poll() is not None:
            raise RuntimeError(f"JupyterLab stopped:\n{(work / 'lab.log').read_text()}")
        yield lab
    finally:
        server.terminate()
        server.wait(60)
