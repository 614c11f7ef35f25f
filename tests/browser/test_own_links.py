import base64
import random
import re
import zlib
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from benchmarks.driver import ROOT
from core.store import Store
from core.store.database import FILE_NAME
from core.store.keys import Secret

NOT_LINKED = "What you see below is not the linked analysis"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="module")
def host(fresh_server, store):
    settings = {"EPIDESK_STORE": str(store.folder), "EPIDESK_STORE_TOTAL_MB": "1"}
    with fresh_server(settings) as running:
        yield running


@contextmanager
def read_only(store):
    """Permissions do not hold root back. SQLite writes to no file of a later write version."""
    file = store.folder / FILE_NAME
    content = file.read_bytes()
    file.write_bytes(content[:18] + b"\x03" + content[19:])
    yield
    file.write_bytes(content)


def addresses(user):
    return user.page.get_by_test_id("stPopoverBody").locator("code")


def close_panel(user):
    user.page.keyboard.press("Escape")
    user.settle()


def test_a_small_table_travels_in_the_link_after_consent(server, visit, tmp_path):
    draw = random.Random(1)
    lines = [
        f"Patient {n},{draw.choice('yn')},{draw.choice('yn')},{'yn'[n % 2]}" for n in range(40)
    ]
    (table := tmp_path / "party.csv").write_text("\n".join(["name,ill,salad,rice", *lines]))
    maker = visit(server.url)
    maker.open("line_list")
    maker.use_my_data("Data", table)
    maker.sees("Used all 40 rows")
    summary = maker.summary.inner_text()
    maker.click("Share")
    maker.sees("party.csv (shared): 40 rows, 3 columns")
    maker.sees("Columns: ill, salad and rice.")
    maker.sees("Anyone with the link can read")
    expect(addresses(maker)).to_have_count(0)
    maker.click("Put these data in a link")
    maker.page.get_by_text("Open in presentation view").click()
    expect(addresses(maker)).to_contain_text("present=1")
    link = addresses(maker).inner_text().removeprefix(f"{server.url}/")
    sent = zlib.decompress(base64.urlsafe_b64decode(link.partition("#2.")[2] + "=="))
    assert b"salad" in sent and b"Patient" not in sent

    reader, asked = visit(server.url), []
    reader.page.on("request", lambda one: asked.append(one.url + one.headers.get("referer", "")))
    reader.open(link)
    expect(reader.summary).to_have_text(summary)
    expect(reader.page.locator(".st-key-inputs")).to_be_hidden()
    assert asked and not any(link[-30:] in one for one in asked)
    reader.click("Show the inputs")
    expect(reader.page).to_have_url(f"{server.url}/line_list")
    reader.click("Remove rice")
    expect(reader.summary).not_to_have_text(summary)
    changed = reader.summary.inner_text()
    for broken in (link[:-9], link.partition("#")[0]):
        reader.open(broken)
        reader.sees("This link was cut short or changed")
        reader.sees(NOT_LINKED)
        expect(reader.summary).to_have_text(changed)
    reader.open(link)
    expect(reader.summary).to_have_text(summary)

    close_panel(maker)
    expect(maker.summary).to_have_text(summary)
    maker.click("Remove rice")
    maker.click("Share")
    maker.sees("Columns: ill and salad.")
    maker.sees("Put these data in a link")
    expect(addresses(maker)).to_have_count(0)


def test_a_map_goes_by_a_short_link_until_its_maker_deletes_it(host, store, visit):
    maker = visit(host.url)
    maker.open("disease_map")
    maker.use_my_data("Map", ROOT / "sample_data/north_carolina_sids.geojson")
    expect(maker.map.locator("path.region")).to_have_count(100)
    summary = maker.summary.inner_text()
    maker.click("Share")
    maker.sees("The exact coordinates of 100 shapes go too")
    expect(addresses(maker)).to_have_count(0)
    filler = store.put(bytes(2**20), store.today())
    maker.click("Store these data and make a link")
    maker.sees("store of links is full")
    store.delete(filler.deletion)
    with read_only(store):
        maker.click("Store these data and make a link")
        maker.sees("store of links is read-only")
    expect(maker.summary).to_have_text(summary)
    maker.click("Store these data and make a link")
    ends = datetime.now(UTC) + timedelta(30)
    maker.sees(f"It works to the end of {ends.day} {ends:%B %Y}")
    link, deletion = (x.removeprefix(f"{host.url}/") for x in addresses(maker).all_inner_texts())
    assert re.fullmatch(r"disease_map\?link=short#\w{32}", link)

    reader = visit(host.url)
    reader.open(link[:-1])
    reader.sees("This link is mistyped or cut short")
    reader.sees(NOT_LINKED)
    reader.open(link)  # only the fragment differs, so the page does not load again
    expect(reader.page.get_by_text(NOT_LINKED)).to_have_count(0)
    expect(reader.summary).to_have_text(summary)
    reader.sees("Data: north_carolina_sids.geojson (shared)")
    expect(reader.map.locator("path.region")).to_have_count(100)

    later = visit(host.url)
    later.open(deletion)
    later.click("Delete the link")
    later.sees("The link and its data are deleted")
    later.open(link)
    later.sees("deleted by its maker")
    later.sees(NOT_LINKED)
    reader.reload()
    reader.sees("Data: north_carolina_sids.geojson (shared)")
    reader.open(f"disease_map?link=short#{Secret.new(store.today() - timedelta(1)).spelled()}")
    reader.sees("This link expired")
    reader.sees("Data: north_carolina_sids.geojson (shared)")
