import doctest
import re
from importlib import import_module
from pathlib import Path

import pytest

import core

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if ">>> " in page.read_text("utf-8")],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, monkeypatch, as_installed):
    monkeypatch.chdir(ROOT)
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@pytest.mark.parametrize(
    "source",
    [file for file in sorted(ROOT.glob("core/**/*.py")) if ">>> " in file.read_text("utf-8")],
    ids=lambda file: file.stem,
)
def test_the_examples_in_docstrings_run(source, monkeypatch):
    monkeypatch.chdir(ROOT)
    module = import_module(".".join(source.relative_to(ROOT).with_suffix("").parts))
    failed, tried = doctest.testmod(module, extraglobs={"core": core})
    assert tried and not failed


@pytest.mark.parametrize("name", core.__all__)
def test_every_public_name_says_what_it_is_for_and_shows_it(name):
    purpose, _, example = getattr(core, name).__doc__.partition(">>> ")
    assert purpose.strip() and example


def test_the_example_diagram_is_read():
    source = re.search(
        r"```\n(dag .*?)```", (ROOT / "docs/dag-editor.md").read_text("utf-8"), re.S
    )[1]
    assert core.Dag.parse(source).minimal_adjustment_sets() == [{"work"}]


def test_every_public_name_is_documented():
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in core.__all__ if not re.search(rf"[.`]{name}\b", manual)] == []


def test_links_between_pages_lead_somewhere():
    targets = [
        page.parent / x
        for page in PAGES
        for x in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    ]
    assert [target for target in targets if not target.exists()] == []


def test_links_to_sections_lead_to_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings}

    links = [
        (page.parent / name if name else page, anchor)
        for page in PAGES
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors(page)] == []
