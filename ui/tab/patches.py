"""Changes to Streamlit's server that it has no setting for."""

import contextlib
from functools import cache
from typing import Any

from starlette.formparsers import MultiPartParser
from streamlit import delta_generator, net_util
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.pages_manager import PagesManager

from .. import assets


@cache
def apply() -> None:
    # An upload over 1 MB would pass through a temporary file. 0 means never.
    MultiPartParser.spool_max_size = 0
    ask_no_outside_host()
    _end_fragments_with_their_page()
    assets.serve_from_memory()


def ask_no_outside_host() -> None:
    """Streamlit would, for its banner and for a request from another origin."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def shorten_start() -> None:
    """Before the server starts. Each of these costs a tenth of a second or more, for nothing."""
    # It reads every installed package's metadata, and our components are in none of them.
    BidiComponentManager.discover_and_register_components = lambda *_, **__: None  # type: ignore[method-assign]
    # To word a warning for scripts run without a server, it resolves every loaded module's path.
    delta_generator._use_warning_has_been_displayed = True
    # The first visitor's page would run twice, the first time without `app.py`.
    PagesManager.uses_pages_directory = False


def _end_fragments_with_their_page() -> None:
    """Makes Streamlit ignore a fragment's request once the visitor has asked for another page.

    The click that leaves a page also closes Share, and a map reports late. Streamlit would draw
    that fragment into the next page, where it has no place, and the browser would go blank.
    """
    request_rerun = AppSession.request_rerun

    def guarded(self: AppSession, client_state: Any) -> None:
        with contextlib.suppress(AttributeError):
            leaving = client_state.page_script_hash != self._client_state.page_script_hash
            if leaving and not client_state.fragment_id:
                self._fragment_storage.clear()
        request_rerun(self, client_state)

    AppSession.request_rerun = guarded  # type: ignore[method-assign]
