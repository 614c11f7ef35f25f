"""A visitor without a browser: a hundred Chromiums would take the cores from the server.

It speaks Streamlit's protocol as a tab does. It answers the greeting, reads the page to its end,
fetches the map's frame, scripts and shapes with an empty cache, and stays connected. It does no
drawing.
"""

import gzip
import json
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from math import inf
from typing import Any
from urllib.parse import urljoin

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import WebSocketException
from websockets.sync.client import ClientConnection, connect

from .driver import Server

_PATIENCE_SECONDS = 120
_GZIP_MARK = b"\x1f\x8b"
_LINKED_FILE = re.compile(r'(?:src|href)="([^"]+)"')
_NAMED_FILE = re.compile(r'"(/media/[\w.]+|\.\./[\w.]+/[\w.]+)"')


@dataclass(frozen=True)
class Visit:
    seconds: float
    """Until the page is whole; infinite if it shows an error or no result."""
    received: int = 0
    """Bytes: messages as unpacked, files as sent."""
    runs: int = 0
    has_map: bool = False


class Reader:
    """One tab. It counts as at work until it is closed."""

    def __init__(self, server: Server, uncached: Sequence[str] = ()) -> None:
        """`uncached` are the paths of Streamlit's own files that it has to fetch first."""
        self._server, self._uncached = server, uncached
        self._http, self._fetched_at = (
            HTTPConnection("localhost", server.port, _PATIENCE_SECONDS),
            0.0,
        )
        self._socket: ClientConnection | None = None
        self._request = BackMsg()
        self._received = self._runs = 0
        self._frames: set[str] = set()

    def close(self) -> None:
        self._http.close()
        if self._socket:
            self._socket.close()

    def open(self, page: str, link: str) -> Visit:
        try:
            return self._open(page, link)
        except (OSError, HTTPException, WebSocketException) as error:
            print(f"  A visitor failed: {error!r}", flush=True)
            return Visit(inf)

    def _open(self, page: str, link: str) -> Visit:
        start, asked = time.perf_counter(), self._request.rerun_script
        asked.query_string, asked.page_name = f"a={link}", page
        asked.context_info.url = f"{self._server.url}/{page}"
        for path in self._uncached:
            self._get(path)
        address = f"ws://localhost:{self._server.port}/_stcore/stream"
        self._socket = connect(
            address, max_size=None, proxy=None, open_timeout=_PATIENCE_SECONDS, ping_interval=None
        )
        deltas = self._run()
        if self._greet(deltas):
            deltas = self._run()
        elements = [delta.new_element for delta in deltas]
        shown = "".join(element.html.body for element in elements)
        has_failed = 'class="epi-error"' in shown or any(x.HasField("exception") for x in elements)
        frames = [delta for delta in deltas if delta.new_element.HasField("component_instance")]
        is_answered = 'class="epi-summary"' in shown and not has_failed
        seconds = time.perf_counter() - start if is_answered else inf
        for frame in frames:
            self._report_drawn(frame)
        return Visit(seconds, self._received, self._runs, bool(frames))

    def _run(self) -> list[Any]:
        """The deltas of the script's last run."""
        assert self._socket
        self._socket.send(self._request.SerializeToString())
        deltas: list[Any] = []
        while True:
            packet = self._socket.recv(timeout=_PATIENCE_SECONDS, decode=False)
            self._received += len(packet)
            message = ForwardMsg.FromString(packet)
            match message.WhichOneof("type"):
                case "new_session":
                    deltas, self._runs = [], self._runs + 1
                    self._request.rerun_script.page_script_hash = (
                        message.new_session.page_script_hash
                    )
                case "navigation":
                    self._request.rerun_script.page_script_hash = (
                        message.navigation.page_script_hash
                    )
                case "delta":
                    deltas.append(message.delta)
                    if message.delta.new_element.HasField("component_instance"):
                        self._fetch(message.delta.new_element.component_instance)
                case "script_finished" if (
                    message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
                ):
                    return deltas

    def _greet(self, deltas: list[Any]) -> bool:
        """As `ui/tab/tab.js` does in a new tab."""
        for delta in deltas:
            tab = delta.new_element.bidi_component
            if tab.id.endswith("-tab"):
                session = json.loads(tab.json)["session"]
                greeting = {"session": session, "ticket": None, "opened": True, "number": 1}
                self._set(tab.id, {"greeting": greeting})
                return True
        return False

    def _report_drawn(self, delta: Any) -> None:
        """The folium frame of earlier releases reports back, which runs its fragment again."""
        frame = delta.new_element.component_instance
        if "folium" in frame.component_name and delta.fragment_id:
            self._set(frame.id, json.loads(frame.json_args)["default"])
            self._request.rerun_script.fragment_id = delta.fragment_id
            self._run()

    def _set(self, widget: str, value: object) -> None:
        widgets = self._request.rerun_script.widget_states.widgets
        widgets.add(id=widget, json_value=json.dumps(value))

    def _fetch(self, frame: Any) -> None:
        """As a frame does when it first appears."""
        if frame.id in self._frames:
            return
        self._frames.add(frame.id)
        index = f"/component/{frame.component_name}/index.html"
        page = self._get(index)
        markup = (gzip.decompress(page) if page.startswith(_GZIP_MARK) else page).decode()
        for name in {*_LINKED_FILE.findall(markup), *_NAMED_FILE.findall(frame.json_args)}:
            self._get(urljoin(index, name))
        if mark := json.loads(frame.json_args).get("mark"):
            self._get(urljoin(index, f"painted?{mark}"))

    def _get(self, path: str) -> bytes:
        # Servers close a connection that has been idle for some seconds.
        if time.perf_counter() - self._fetched_at > 2:
            self._http.close()
        self._http.request("GET", path, headers={"Accept-Encoding": "gzip"})
        answer = self._http.getresponse()
        body, self._fetched_at = answer.read(), time.perf_counter()
        if answer.status not in (200, 204):
            raise HTTPException(f"{answer.status} for {path}")
        self._received += len(body)
        return body
