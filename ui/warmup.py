"""Load and compile what the map needs, before anyone waits for it.

It begins while the first browser loads its scripts, and stands aside whenever a page runs.
"""

import gc
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parents[1]
_FIRST_MAP = (
    *("numpy", "pyarrow", "pandas", "core.memo", "scipy.special", "scipy.sparse"),
    *("shapely", "geopandas", "numba", "core.analyses.base"),
    *("ui.forms.disease_map.inputs", "ui.views.disease_map.tabs", "ui.workbench"),
    "core.analyses.disease_map.compute",
)
"""In small steps, since a page waits for the step that is under way."""
_LATER = (
    *("charts.kinds.calculators.two_by_two", "ui.share_panel", "pyogrio", "scipy.spatial"),
    *("matplotlib", "core.spatial.warmup"),
)

_MAP_SCRIPTS = ("Selectbox", "ComponentInstance", "Slider")
_CHART_SCRIPTS = ("DataFrame", "PlotlyChart")
"""Fetched but not yet run, which takes a second and would hold up the map."""
_PRELOAD = """
const beside = (name) => new URL(name, document.querySelector("script[type=module][src]").src);
for (const name of %s) import(beside(name));
for (const name of %s) {
  const link = { rel: "modulepreload", href: beside(name) };
  document.head.append(Object.assign(document.createElement("link"), link));
}
"""

_started, _loading, _map_is_awaited = threading.Lock(), threading.Event(), threading.Event()


class Turns:
    """Two threads that import the same libraries in another order can find one half loaded."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._pages, self._importing, self._last_page = 0, False, -float("inf")

    @contextmanager
    def page(self) -> Iterator[None]:
        with self._changed:
            self._pages += 1
            self._changed.wait_for(lambda: not self._importing)
        try:
            yield
        finally:
            with self._changed:
                self._pages -= 1
                self._last_page = time.monotonic()
                self._changed.notify_all()

    @contextmanager
    def between_pages(self, quiet: Callable[[], float]) -> Iterator[None]:
        """Once no page has run for `quiet()` seconds, which its browser needs to draw it.

        It is asked anew after each page, which may be one that waits for the imports.
        """
        with self._changed:
            while (left := self._last_page + quiet() - time.monotonic()) > 0 or self._pages:
                self._changed.wait(None if self._pages else left)
            self._importing = True
        try:
            yield
        finally:
            with self._changed:
                self._importing = False
                self._changed.notify_all()


def before_launch() -> None:
    """After an installation, another core compiles the first map's kernels into numba's cache."""
    if _is_wanted() and (os.cpu_count() or 1) > 1 and not _is_compiled():
        command = [sys.executable, "-m", "core.spatial.first_kernels"]
        _in_background(partial(_run_quietly, command))


def after_launch() -> None:
    if not _is_wanted() or not _started.acquire(blocking=False):
        return
    from streamlit.runtime.scriptrunner import ScriptRunner

    # Not in `app.py`, which fragments and a fresh server's first page do not pass through.
    turns, run_script = Turns(), ScriptRunner._run_script

    def in_turn(*arguments: Any) -> None:
        with turns.page():
            run_script(*arguments)

    ScriptRunner._run_script = in_turn  # type: ignore[method-assign,assignment]
    _loading.set()
    _in_background(partial(_prepare, turns))


def after_page() -> None:
    """For a server that `cli.py` did not start."""
    after_launch()


def before_map() -> None:
    """While the server loads, the browser can fetch the scripts that the result will need."""
    if not _loading.is_set():
        return
    _map_is_awaited.set()
    import streamlit as st

    folder = Path(st.__file__).with_name("static") / "static" / "js"
    script = _PRELOAD % tuple(
        json.dumps([path.name for name in names for path in folder.glob(f"{name}.*.js")])
        for names in (_MAP_SCRIPTS, _CHART_SCRIPTS)
    )
    # There it takes no place, so the page's elements keep theirs once it is gone.
    st._event.html(f"<script>{{{script}}}</script>", unsafe_allow_javascript=True)


def _is_wanted() -> bool:
    return os.environ.get("EPIDESK_WARM_UP") != "off"


def _is_compiled() -> bool:
    """A guess, without the cost of importing numba. A wrong one only loses time."""
    spatial, cache = _ROOT / "core" / "spatial", os.environ.get("NUMBA_CACHE_DIR")
    written = (spatial / "echelon.py").stat().st_mtime
    indexes = Path(cache or spatial).glob("*/echelon.*.nbi")
    return any(index.stat().st_mtime >= written for index in indexes)


def _run_quietly(command: list[str]) -> None:
    """If it fails, the server compiles for itself."""
    with suppress(OSError):
        subprocess.run(command, cwd=_ROOT, capture_output=True, check=False)


def _in_background(work: Callable[[], None]) -> None:
    threading.Thread(target=work, name="warm-up", daemon=True).start()


@contextmanager
def tuned_for_loading() -> Iterator[None]:
    """Imports make many objects and no garbage, and must not hold up the serving of scripts."""
    thresholds, interval = gc.get_threshold(), sys.getswitchinterval()
    gc.set_threshold(200_000)
    sys.setswitchinterval(0.0005)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        sys.setswitchinterval(interval)


def _prepare(turns: Turns) -> None:
    from streamlit import runtime

    def load(module: str, quiet: Callable[[], float]) -> None:
        with turns.between_pages(quiet):
            import_module(module)

    with tuned_for_loading():
        while not runtime.exists() or runtime.get_instance().state is runtime.RuntimeState.INITIAL:
            time.sleep(0.02)
        for module in _FIRST_MAP:
            load(module, quiet=lambda: 0 if _map_is_awaited.is_set() else 0.7)
        from core.analyses.disease_map.options import DiseaseMap
        from core.analyses.registry import run

        run(DiseaseMap.example())
    _loading.clear()
    time.sleep(1)
    for module in _LATER:
        load(module, quiet=lambda: 2)
    from core.spatial.warmup import compile_kernels

    compile_kernels()
