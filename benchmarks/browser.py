"""What a user waits for in Chromium, beside the earlier release.

Both are timed by the same script in the browser, up to the first frame that shows the outcome.
"""

import compileall
import shutil
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Browser, sync_playwright

from .driver import PATIENCE_MS, ROOT, Server, Visitor, find_chromium, launch, profile, serving
from .measure import heading, report, skip
from .release import RELEASE, command_of, unpacked_release

_STARTS = 5
_TARGETS = {
    "Start to a map, the first time": 0.5,
    "Start to a map": 0.5,
    "Start to a map, with its dendrogram": None,
    "Home page on a fresh server": None,
    "US counties: choice to clusters": None,
    "US counties: circular scan": 0.5,
    "US counties: a click to lit regions": 0.25,
}
"""The largest share of the release's time."""
_WATCH = """
if (window === top) {
  const times = (window.times = {});
  const clock = (since) => (performance.timeOrigin + since) / 1000;
  const stamp = (name) =>
    requestAnimationFrame(() => setTimeout(() => (times[name] ??= clock(performance.now()))));
  addEventListener("pointerdown", (event) => {
    for (const name in times) delete times[name];
    times.click = clock(event.timeStamp);
  }, true);
  const seen = {};
  function look(frame) {
    for (const name of ["cluster", "selected"]) {
      const path = frame.querySelector(`path.${name}`)?.getAttribute("d");
      if (path?.includes("L") && path !== seen[name]) stamp(name);
      seen[name] = path ?? seen[name];
    }
  }
  setInterval(() => {
    if (!times.tree && document.querySelector(".st-key-dendrogram .point")) stamp("tree");
    for (const { contentDocument: frame } of document.querySelectorAll("iframe")) {
      if (!frame || frame.watched) continue;
      frame.watched = new MutationObserver(() => look(frame));
      frame.watched.observe(frame, { subtree: true, childList: true, attributeFilter: ["d"] });
      look(frame);
    }
  }, 25);
}
"""


class _Version:
    def __init__(self, browser: Browser, folder: Path, kernels: str) -> None:
        self.browser, self.folder, self.kernels = browser, folder, kernels
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.lit: str | None = None
        # As after an installation.
        for package in ("core", "charts", "ui"):
            compileall.compile_dir(folder / package, quiet=1)

    @contextmanager
    def _started(self) -> Iterator[tuple[float, Server, Visitor]]:
        """A new server, the time at which it was started, and a browser that has nothing cached."""
        with profile(self.browser) as context:
            context.add_init_script(_WATCH)
            user, start = Visitor(context, ""), time.time()
            settings = {"NUMBA_CACHE_DIR": self.kernels}
            with serving(command_of(self.folder), settings=settings) as server:
                yield start, server, user

    def home(self) -> None:
        with self._started() as (_, server, user):
            start = time.time()
            user.page.goto(server.url, wait_until="commit")
            drawn = "document.body?.textContent.includes('What should I adjust for?')"
            user.page.wait_for_function(drawn, polling=50, timeout=PATIENCE_MS)
            self.seconds["Home page on a fresh server"].append(time.time() - start)

    def map(self, label: str, *, goes_on: bool) -> None:
        with self._started() as (start, server, user):
            user.page.goto(f"{server.url}/disease_map", wait_until="commit")
            self.seconds[label].append(_when(user, "cluster") - start)
            self.seconds[f"{label}, with its dendrogram"].append(_when(user, "tree") - start)
            if goes_on:
                self._counties(server, user)

    def _counties(self, server: Server, user: Visitor) -> None:
        page = user.page

        def timed(label: str, click: Callable[[], None], outcome: str) -> None:
            _wait_until_idle(server, 0.7)
            click()
            self.seconds[label].append(_when(user, outcome) - _when(user, "click"))
            user.settle()

        user.settle()
        _wait_until_idle(server, 2.5)  # longer than either version pauses in its warm-up
        for label, box, choice in (
            ("US counties: choice to clusters", "Map", "US counties: simulated"),
            ("US counties: circular scan", "Scan", "Circular"),
        ):
            page.get_by_role("combobox", name=box, exact=True).click()
            timed(label, page.get_by_role("option", name=choice).click, "cluster")
        point = page.locator(".st-key-dendrogram .scatterlayer .point").last
        point.hover(force=True)
        timed("US counties: a click to lit regions", lambda: point.click(force=True), "selected")
        # The versions draw different dendrograms, so the same click can light another branch.
        self.lit = user.map.locator(".leaflet-container").get_attribute("data-selected")


def _when(user: Visitor, name: str) -> float:
    found = user.page.wait_for_function(f"window.times?.{name}", polling=100, timeout=PATIENCE_MS)
    return float(found.json_value())


def _wait_until_idle(server: Server, seconds: float) -> None:
    process = psutil.Process(server.pid)
    while process.cpu_percent(seconds) > 10:
        pass


def run() -> None:
    heading("In the browser")
    if (path := find_chromium()) is None:
        skip("Chromium")
        return
    with (
        sync_playwright() as playwright,
        unpacked_release() as earlier,
        tempfile.TemporaryDirectory() as kernels,
    ):
        browser = launch(playwright, path)
        folders = [ROOT, earlier] if earlier else [ROOT]
        versions = [_Version(browser, x, f"{kernels}/{i}") for i, x in enumerate(folders)]
        # In turns, so that other load on the machine falls on both.
        for turn, version in product(range(1, _STARTS + 1), versions):
            shutil.rmtree(version.kernels, ignore_errors=True)
            # The last goes on, which leaves every kernel compiled for the starts that follow.
            version.map("Start to a map, the first time", goes_on=turn == _STARTS)
        for version in versions * _STARTS:
            version.map("Start to a map", goes_on=True)
            version.home()
    for label, target in _TARGETS.items():
        heading(label)
        ours, *theirs = (version.seconds[label] for version in versions)
        report("EpiDesk", median(ours), "s", note=_runs(ours))
        for times in theirs:
            report(f"Release {RELEASE}", median(times), "s", note=_runs(times))
            report("EpiDesk / release", median(ours) / median(times), "×", at_most=target)
    print(f"  Regions lit: {', against '.join(str(version.lit) for version in versions)}")


def _runs(seconds: list[float]) -> str:
    return f"runs: {', '.join(f'{x:.2f}' for x in seconds)}"
