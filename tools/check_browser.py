"""Drive the book and JupyterLab in headless Chromium, with the network blocked.

python tools/check_browser.py                 all three checks
python tools/check_browser.py frames pages    only these; the third is lab

Screenshots go to build/screenshots. Chromium is looked for on the path, or named by the CHROMIUM
variable.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from browser_frames import check_frames
from browser_lab import check_lab
from browser_pages import ROOT, site_faults
from playwright.sync_api import expect, sync_playwright

CHECKS = ["frames", "pages", "lab"]
SHOTS = ROOT / "build" / "screenshots"
# Chromium's own calls home are not a page's requests, so no route would stop them.
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-first-run",
]


def main(checks: list[str]) -> None:
    if unknown := set(checks) - set(CHECKS):
        sys.exit(f"there is no check {min(unknown)!r}: choose from {', '.join(CHECKS)}")
    names = os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    chromium = next(filter(None, (shutil.which(name) for name in names if name)), None)
    if chromium is None:
        sys.exit("Chromium was not found: install it, or set CHROMIUM to its path")
    shutil.rmtree(SHOTS, ignore_errors=True)
    SHOTS.mkdir(parents=True)
    expect.set_options(timeout=60_000)
    faults: list[str] = []
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as work:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 1100})
        page.set_default_timeout(120_000)
        page.on("dialog", lambda dialog: dialog.accept())
        outside = re.compile(r"^https?://(?!127\.0\.0\.1:)")
        page.route(
            outside,
            lambda route: (faults.append(f"needs the network: {route.request.url}"), route.abort()),
        )
        if "frames" in checks:
            check_frames(page, SHOTS)
        if "pages" in checks:
            faults.extend(site_faults(page, SHOTS))
        if "lab" in checks:
            check_lab(page, Path(work), SHOTS)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:] or CHECKS)
