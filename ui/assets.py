"""The scripts, styles and fonts that every new browser fetches, answered from memory.

They are over a hundred files, which Streamlit reads from disk for each visitor and mostly sends
unpacked. Its first answer is kept here, and packed once a second visitor asks for it.
"""

import asyncio
import gzip
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from cachetools import LRUCache
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from . import painting

MAX_BYTES = 32 * 2**20
_FOLDERS = ("static", "component")
"""The app's own files. Whatever is made from a visitor's data is served from elsewhere."""
_CONDITIONS = ("range", "if-none-match", "if-modified-since")
_TEXT_TYPES = ("text/", "application/javascript")
_SMALLEST_CHARGE = 2**12


@dataclass
class _Answer:
    headers: list[tuple[bytes, bytes]]
    body: bytes
    is_to_pack: bool = False


class Assets:
    """Used from the server's event loop only."""

    def __init__(self, base_path: str = "") -> None:
        base = f"/{base_path.strip('/')}".rstrip("/")
        self._prefixes = tuple(f"{base}/{folder}/" for folder in _FOLDERS)
        self._answers: LRUCache[object, _Answer] = LRUCache(
            MAX_BYTES, getsizeof=lambda answer: max(len(answer.body), _SMALLEST_CHARGE)
        )

    async def serve(self, app: ASGIApp, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or not scope["path"].startswith(self._prefixes):
            return await app(scope, receive, send)
        if scope["path"].endswith(painting.PATH_END):
            painting.report(scope["query_string"].decode("latin-1"))
            return await Response(status_code=204)(scope, receive, send)
        asked = Headers(scope=scope)
        if any(name in asked for name in _CONDITIONS):
            return await app(scope, receive, send)
        takes_gzip = "gzip" in map(str.strip, asked.get("accept-encoding", "").split(","))
        key = scope["path"], asked.get("origin"), asked.get("accept-encoding")
        answer = self._answers.get(key)
        if answer is None:
            return await app(scope, receive, self._recording(key, send, may_pack=takes_gzip))
        if answer.is_to_pack:
            answer.is_to_pack = False  # meanwhile, others get it as it is
            self._answers[key] = answer = await asyncio.to_thread(_packed, answer)
        await send({"type": "http.response.start", "status": 200, "headers": list(answer.headers)})
        return await send({"type": "http.response.body", "body": answer.body})

    def _recording(self, key: object, send: Send, *, may_pack: bool) -> Send:
        headers: Headers | None = None
        parts: list[bytes] = []

        async def recorded(message: Message) -> None:
            nonlocal headers
            if message["type"] == "http.response.start" and message["status"] == 200:
                headers = Headers(raw=list(message["headers"]))
            elif message["type"] == "http.response.body" and headers is not None:
                parts.append(message.get("body", b""))
                if not message.get("more_body") and sum(map(len, parts)) <= MAX_BYTES:
                    is_text = headers.get("content-type", "").startswith(_TEXT_TYPES)
                    is_to_pack = may_pack and is_text and "content-encoding" not in headers
                    self._answers[key] = _Answer(headers.raw, b"".join(parts), is_to_pack)
            await send(message)

        return recorded


def _packed(answer: _Answer) -> _Answer:
    body, headers = gzip.compress(answer.body, 6), MutableHeaders(raw=list(answer.headers))
    headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
    headers.add_vary_header("Accept-Encoding")
    del headers["etag"], headers["accept-ranges"]  # they describe the unpacked bytes
    return _Answer(headers.raw, body)


@cache
def serve_from_memory() -> None:
    """Behind Streamlit's check of the path and its cookies, which go on as before."""
    from streamlit import config
    from streamlit.web.server.starlette.starlette_gzip_middleware import SelectiveGZipMiddleware

    assets, call = Assets(config.get_option("server.baseUrlPath")), SelectiveGZipMiddleware.__call__

    async def from_memory(self: Any, scope: Scope, receive: Receive, send: Send) -> None:
        await assets.serve(partial(call, self), scope, receive, send)

    SelectiveGZipMiddleware.__call__ = from_memory  # type: ignore[method-assign]
