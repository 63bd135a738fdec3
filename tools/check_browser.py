"""Drive JupyterLab and the book in headless Chromium, with no network.

Every control of every widget must change its picture. Every page must have no raw LaTeX, broken
picture, dead link or open solution, and search must work. Screenshots go to build/screenshots.
Chromium is looked for on the path, or named by the CHROMIUM variable.
"""

import os
import re
import shutil
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from lab_server import running_lab
from playwright.sync_api import Locator, Page, expect, sync_playwright

from hubwheel_core.series._run import notebooks_in, read

ROOT = Path(__file__).resolve().parents[1]
SITE, SHOTS = ROOT / "site", ROOT / "build" / "screenshots"

PAGE_FAULTS = r"""() => {
  const article = document.querySelector("article"), all = s => [...article.querySelectorAll(s)];
  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, mjx-container, script").forEach(node => node.remove());
  const edge = article.getBoundingClientRect().right + 1;
  return [
    ...(prose.textContent.match(/(\$|\\[a-zA-Z(\[]).{0,30}/g) || []).map(t => `raw LaTeX ${t}`),
    ...all("mjx-merror").map(e => `bad formula ${e.textContent}`),
    ...all("img").filter(i => !i.naturalWidth).map(i => `broken picture ${i.src}`),
    ...all("img").filter(i => i.getBoundingClientRect().right > edge).map(i => `clipped ${i.src}`),
    ...all("div.math").filter(m => m.scrollWidth > m.clientWidth + 2)
      .map(m => `clipped formula ${m.textContent.slice(0, 40)}`),
    ...all(".field-list > dt").filter(d => d.textContent == "Type:")
      .map(d => `docstring cut at its colon: ${d.nextElementSibling.textContent}`),
    ...all("details[open]").map(d => `open solution ${d.textContent.slice(0, 30)}`),
  ];
}"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass

    def handle(self) -> None:
        with suppress(ConnectionError):  # The browser drops what it no longer needs.
            super().handle()


def site_faults(page: Page) -> Iterator[str]:
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        home = f"http://127.0.0.1:{server.server_port}"
        pages = [p.relative_to(SITE) for p in sorted(SITE.rglob("*.html"))]
        for path in (p for p in pages if not p.parts[0].startswith("_")):
            page.goto(f"{home}/{path.as_posix()}", wait_until="networkidle")
            page.evaluate("window.MathJax?.startup?.promise")
            yield from (f"{path}: {fault}" for fault in page.evaluate(PAGE_FAULTS))
            for link in set(
                page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")
            ):
                if link.startswith(home) and not is_live(link):
                    yield f"{path}: dead link {link}"
            page.screenshot(
                path=SHOTS / f"site-{'-'.join(path.with_suffix('').parts)}.png", full_page=True
            )
        page.goto(f"{home}/search.html?q=labeling")
        expect(page.locator("#search-results a[href*='06_']").first).to_be_visible()
        page.goto(f"{home}/notebooks/01_hub_minimum_fleet.html")
        page.locator("details > summary").first.click()
        expect(page.locator("details p").first).to_be_visible()
        server.shutdown()
    print(f"looked at {len(pages)} pages")


def is_live(link: str) -> bool:
    parts = urlsplit(link)
    target = SITE / unquote(parts.path).lstrip("/")
    if not target.is_file():
        return False
    return not parts.fragment or f'id="{unquote(parts.fragment)}"' in target.read_text("utf-8")


def check_lab(page: Page, work: Path) -> None:
    with running_lab([sys.executable, "-m", "hubwheel_core", "lab", "notebooks"], work) as lab:
        for path in notebooks_in(work / "notebooks"):
            cells = read(path).cells
            tags = [cell.metadata.get("tags", []) for cell in cells]
            widgets = [k for k, each in enumerate(tags) if "widget" in each]
            if not widgets:
                continue
            page.goto(lab.url(f"doc/tree/{path.name}"))
            notebook = "jupyterapp?.shell.currentWidget"
            page.wait_for_function(
                f"window.{notebook}?.sessionContext?.session?.kernel?.status == 'idle'"
            )
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
            for k in widgets:
                page.evaluate(f"{notebook}.content.scrollToItem({k}, 'start').then(() => 0)")
                panel = page.locator(f".jp-Cell[data-windowed-list-index='{k}'] .widget-vbox").first
                moved = move_controls(page, panel)
                page.screenshot(path=SHOTS / f"lab-{path.stem}-{k}.png")
                print(f"{path.name}, cell {k}: controls that changed the picture: {moved}")
            page.evaluate(f"{notebook}.content.scrollToItem({len(cells) - 1}).then(() => 0)")
            last = page.locator(f".jp-Cell[data-windowed-list-index='{len(cells) - 1}']")
            expect(last.locator(".jp-InputPlaceholder")).to_be_visible()
            page.screenshot(path=SHOTS / f"lab-{path.stem}-exercises.png")
            page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => 0)")


def move_controls(page: Page, panel: Locator) -> int:
    """Move each control, and wait for the picture to change."""
    picture = panel.locator("img")
    expect(picture).to_be_visible()
    controls = panel.locator(".noUi-handle, input[type=text], select").all()
    assert controls, "a widget has no controls"
    for control in controls:
        before = picture.get_attribute("src")
        kind = control.evaluate("element => element.tagName")
        if kind == "INPUT":
            control.fill(
                re.sub(r"\d+", lambda n: str(int(n[0]) + 1), control.input_value(), count=1)
            )
            control.press("Enter")
        elif kind == "SELECT":
            control.select_option(index=0 if control.evaluate("e => e.selectedIndex") else 1)
        else:
            at_top = control.get_attribute("aria-valuenow") == control.get_attribute(
                "aria-valuemax"
            )
            control.press("ArrowLeft" if at_top else "ArrowRight")
        expect(picture).not_to_have_attribute("src", before)
    buttons = panel.locator(
        "button:has-text('Next'), button:has-text('Back'), button:has(.fa-play)"
    ).all()
    for button in buttons:
        before = picture.get_attribute("src")
        button.click()
        expect(picture).not_to_have_attribute("src", before)
    return len(controls) + len(buttons)


def main() -> None:
    names = os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    chromium = next(filter(None, (shutil.which(name) for name in names if name)), None)
    if chromium is None:
        sys.exit("Chromium was not found: install it, or set CHROMIUM to its path")
    shutil.rmtree(SHOTS, ignore_errors=True)
    SHOTS.mkdir(parents=True)
    expect.set_options(timeout=60_000)
    faults: list[str] = []
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as work:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1400, "height": 1100}
        )
        page.set_default_timeout(120_000)
        page.on("dialog", lambda dialog: dialog.accept())
        outside = re.compile(r"^https?://(?!127\.0\.0\.1:)")
        page.route(
            outside,
            lambda route: (faults.append(f"needs the network: {route.request.url}"), route.abort()),
        )
        faults.extend(site_faults(page))
        check_lab(page, Path(work))
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
