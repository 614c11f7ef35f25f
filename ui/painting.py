"""Lets a page hold back its charts until the browser has painted the map.

A browser draws on one thread, and charts that arrive with a map keep it off the screen. The frame
reports over HTTP, since a value that it sent through Streamlit would wait for the run to end.
"""

import secrets
import threading
from weakref import WeakValueDictionary

PATH_END = "/painted"
"""Of the address that a frame asks for, with its mark as the query."""
PATIENCE_SECONDS = 2.0
"""A proxy may lose the report."""

_awaited: WeakValueDictionary[str, "Painting"] = WeakValueDictionary()


class Painting:
    def __init__(self) -> None:
        self.mark, self._done = secrets.token_hex(8), threading.Event()
        _awaited[self.mark] = self

    def wait(self) -> bool:
        """Whether the report came. Only the first call waits."""
        is_reported = self._done.wait(PATIENCE_SECONDS)
        self._done.set()
        return is_reported


def report(mark: str) -> None:
    if painting := _awaited.get(mark):
        painting._done.set()
