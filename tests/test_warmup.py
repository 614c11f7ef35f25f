"""The warm-up takes turns with the pages, and loads no more than the first map needs."""

import subprocess
import sys
import threading
from importlib.util import find_spec

import pytest

from benchmarks.driver import ROOT
from ui import warmup


def entering(turn):
    entered = threading.Event()

    def enter():
        with turn:
            entered.set()

    threading.Thread(target=enter, daemon=True).start()
    return entered


def test_imports_and_pages_exclude_each_other_but_pages_run_together():
    turns = warmup.Turns()
    with turns.between_pages(lambda: 0):
        page = entering(turns.page())
        assert not page.wait(0.05)
    assert page.wait(30)
    with turns.page():
        imports = entering(turns.between_pages(lambda: 0))
        assert entering(turns.page()).wait(30)
        assert not imports.wait(0.05)
    assert imports.wait(30)


def test_a_page_that_awaits_the_imports_ends_their_pause():
    turns, pause, asked = warmup.Turns(), [3600], threading.Event()

    def quiet():
        asked.set()
        return pause[0]

    with turns.page():
        imports = entering(turns.between_pages(quiet))
        assert asked.wait(30)
        pause[0] = 0
    assert imports.wait(30)


def test_the_modules_to_load_exist():
    assert [name for name in (*warmup._FIRST_MAP, *warmup._LATER) if not find_spec(name)] == []


@pytest.mark.slow
def test_the_first_map_finds_its_kernels_compiled_and_loads_no_spare_library(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert not warmup._is_compiled()
    subprocess.run([sys.executable, "-m", "core.spatial.first_kernels"], cwd=ROOT, check=True)
    assert warmup._is_compiled()
    compiled = set(tmp_path.rglob("*.nbc"))
    script = (
        "import sys, core, ui.forms.disease_map.inputs, ui.views.disease_map.tabs\n"
        "from core.analyses.disease_map.options import DiseaseMap\n"
        "core.run(DiseaseMap.example())\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert set(tmp_path.rglob("*.nbc")) == compiled
    spare = {"scipy.optimize", "scipy.spatial", "scipy.stats", "statsmodels", "matplotlib"}
    assert not spare & set(loaded)
