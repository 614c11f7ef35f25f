import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.datastructures import Headers
from starlette.staticfiles import StaticFiles

from ui import assets, painting

SCRIPT = b"console.log('a map');\n" * 9_000  # sent in several parts


@pytest.fixture
def site(tmp_path):
    for folder in ("static", "media"):
        (tmp_path / "epi" / folder).mkdir(parents=True)
        (tmp_path / "epi" / folder / "app.js").write_bytes(SCRIPT)
    (tmp_path / "404.html").write_text("Not here")
    files, kept = StaticFiles(directory=tmp_path, html=True), assets.Assets("/epi/")

    def get(path="/epi/static/app.js", headers=None):
        path, _, query = path.partition("?")
        scope = {"type": "http", "method": "GET", "path": path, "headers": Headers(headers).raw}
        scope["query_string"] = query.encode()
        sent = []

        async def send(message):
            sent.append(message)

        serving = kept.serve(files, scope, lambda: asyncio.Event().wait(), send)
        # After a browser test, Playwright's loop runs in this thread.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, serving).result()
        body = b"".join(message["body"] for message in sent[1:])
        return sent[0]["status"], Headers(raw=sent[0]["headers"]), body

    return tmp_path / "epi", get


def test_a_script_is_read_once_and_packed_for_later_visitors(site):
    folder, get = site
    browser = {"accept-encoding": "gzip, br"}
    assert get(headers=browser)[2] == SCRIPT
    (folder / "static" / "app.js").unlink()
    for _ in range(2):
        _, headers, body = get(headers=browser)
        assert gzip.decompress(body) == SCRIPT
        assert (headers["content-encoding"], headers["content-length"]) == ("gzip", str(len(body)))


def test_a_client_that_cannot_unpack_gets_plain_bytes(site):
    _, get = site
    for accepted in ("gzip", "gzip", "gzip;q=0", "gzip;q=0", "identity", "identity"):
        body = get(headers={"accept-encoding": accepted})[2]
        assert accepted == "gzip" or body == SCRIPT


def test_what_is_made_from_data_is_never_kept(site):
    folder, get = site
    assert get("/epi/media/app.js")[0] == 200
    (folder / "media" / "app.js").unlink()
    assert get("/epi/media/app.js")[0] == 404


def test_a_missing_file_and_a_part_of_one_are_not_kept(site):
    folder, get = site
    assert get("/epi/static/late.js")[0] == 404
    (folder / "static" / "late.js").write_bytes(SCRIPT)
    for _ in range(2):
        assert get("/epi/static/late.js", {"range": "bytes=0-6"})[2] == b"console"
        assert get("/epi/static/late.js")[2] == SCRIPT


def test_a_frame_releases_its_own_page_and_no_other(site, monkeypatch):
    _, get = site
    monkeypatch.setattr(painting, "PATIENCE_SECONDS", 0)
    own, other = painting.Painting(), painting.Painting()
    for mark in (own.mark, "unknown"):
        assert get(f"/epi/component/map/painted?{mark}")[0] == 204
    assert (own.wait(), other.wait()) == (True, False)
