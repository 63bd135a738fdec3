"""Inspect every page of the book: formulas, pictures, folds, links, downloads and search."""

import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Page, expect

ROOT = Path(__file__).resolve().parents[1]
SITE = ROOT / "site"

PAGE_FAULTS = r"""async () => {
  const article = document.querySelector("article"), all = s => [...article.querySelectorAll(s)];
  await Promise.allSettled(all("img").map(i => ((i.loading = "eager"), i.decode())));
  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, mjx-container, script").forEach(node => node.remove());
  const edge = article.getBoundingClientRect().right + 1;
  return [
    ...(prose.textContent.match(/(\$|\\[a-zA-Z(\[]).{0,30}/g) || []).map(t => `raw LaTeX ${t}`),
    ...all("mjx-merror").map(e => `bad formula ${e.textContent}`),
    ...all("img").filter(i => !i.naturalWidth).map(i => `broken picture ${i.src}`),
    ...all("img").filter(i => !i.alt || /\.(png|svg)$/.test(i.alt))
      .map(i => `no alternative text for ${i.src}`),
    ...all("img").filter(i => i.getBoundingClientRect().right > edge).map(i => `clipped ${i.src}`),
    ...all("div.math").filter(m => m.scrollWidth > m.clientWidth + 2)
      .map(m => `clipped formula ${m.textContent.slice(0, 40)}`),
    ...all(".field-list > dt").filter(d => d.textContent == "Type:")
      .map(d => `docstring cut at its colon: ${d.nextElementSibling.textContent}`),
    ...all(".tag_folded > .cell_input, .tag_folded details .cell_output")
      .map(c => `wrongly folded ${c.textContent.slice(0, 30)}`),
    ...all("details[open]").map(d => `open solution ${d.textContent.slice(0, 30)}`),
  ];
}"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass

    def handle(self) -> None:
        with suppress(ConnectionError):  # The browser drops what it no longer needs.
            super().handle()


def site_faults(page: Page, shots: Path) -> Iterator[str]:
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        home = f"http://127.0.0.1:{server.server_port}"
        pages = [p.relative_to(SITE) for p in sorted(SITE.rglob("*.html"))]
        pages = [p for p in pages if not p.parts[0].startswith("_")]
        for path in pages:
            page.goto(f"{home}/{path.as_posix()}")
            page.evaluate("window.MathJax?.startup?.promise")
            yield from (f"{path}: {fault}" for fault in page.evaluate(PAGE_FAULTS))
            for link in set(
                page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")
            ):
                if link.startswith(home) and not is_live(link):
                    yield f"{path}: dead link {link}"
            if path.parts[0] == "notebooks" and not downloads_itself(page, path.stem):
                yield f"{path}: its link does not download the notebook"
            page.screenshot(
                path=shots / f"site-{'-'.join(path.with_suffix('').parts)}.png", full_page=True
            )
        page.goto(f"{home}/search.html?q=labeling")
        expect(page.locator("#search-results a[href*='06_']").first).to_be_visible()
        page.goto(f"{home}/notebooks/01_hub_minimum_fleet.html")
        solution = page.locator("details:not(.hide)").first
        solution.locator("summary").click()
        expect(solution.locator("p").first).to_be_visible()
        server.shutdown()
    print(f"looked at {len(pages)} pages")


def downloads_itself(page: Page, stem: str) -> bool:
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    original = ROOT / "notebooks" / f"{stem}.ipynb"
    return download.value.path().read_bytes() == original.read_bytes()


def is_live(link: str) -> bool:
    parts = urlsplit(link)
    target = SITE / unquote(parts.path).lstrip("/")
    if not target.is_file():
        return False
    return not parts.fragment or f'id="{unquote(parts.fragment)}"' in target.read_text("utf-8")
