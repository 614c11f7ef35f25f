"""Share, Save, Open and Export, as every tool has them."""

from pathlib import PurePosixPath

import streamlit as st

from core.analyses import saving
from core.analyses.base import Analysis, Result
from core.errors import InputError
from core.files.source import DataFile

from . import figures, handoff, links, presentation, short_links
from .form import Form
from .work import showing_errors

_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


def bar(form: Form, result: Result | None, *, presented: bool) -> None:
    try:
        analysis = form.analysis()
    except InputError:
        analysis = None
    links.drop_if_outdated(analysis)
    if presented:
        presentation.show()
        return
    figures.editor(result)
    _tools(analysis, result)


@st.fragment
def _tools(analysis: Analysis | None, result: Result | None) -> None:
    with st.container(horizontal=True, horizontal_alignment="right", gap="xsmall", key="tools"):
        share = st.popover(
            "Share",
            icon=":material/link:",
            key="share",
            on_change="rerun",
            disabled=analysis is None,
        )
        if share.open and analysis is not None:
            from . import share_panel  # it loads the options of every kind

            with share, st.container(width=500, gap="xsmall"):
                with showing_errors():
                    share_panel.show(analysis, result)
                short_links.earlier()
        st.download_button(
            "Save",
            lambda: saving.to_file(analysis) if analysis else b"",
            f"{analysis.FILE_STEM if analysis else ''}{saving.SUFFIX}",
            "application/octet-stream",
            icon=":material/save:",
            help="One file with the analysis and its data.",
            on_click="ignore",
            disabled=analysis is None,
        )
        open_button("Open")
        export = st.popover(
            "Export",
            icon=":material/download:",
            key="export",
            on_change="rerun",
            disabled=result is None,
        )
        if export.open and result is not None:
            with export, st.container(width=420, gap="xsmall"):
                _exports(result)
    figures.open_if_asked()


def open_button(label: str) -> None:
    opened = st.session_state.get("opened", 0)
    with st.popover(label, icon=":material/folder_open:"), showing_errors():
        upload = st.file_uploader(
            "Saved analysis", key=f"open-{opened}", help="A file made by Save."
        )
        if upload is not None:
            analysis = saving.from_file(DataFile(name=upload.name, content=upload.getvalue()))
            st.session_state["opened"] = opened + 1
            handoff.open_in_tool(analysis)


def _exports(result: Result) -> None:
    from charts import downloads

    offered, stem = downloads.downloads(result), result.analysis.FILE_STEM
    report = offered.pop(downloads.report_path(result))
    word = offered.pop(downloads.word_path(result))
    with st.container(horizontal=True, gap="xsmall"):
        explained = "One HTML file with the result, figures, tables, methods and Python code."
        st.download_button("Report", report.make, f"{stem}.html", help=explained, on_click="ignore")
        st.download_button(
            "Word report",
            word.make,
            f"{stem}.docx",
            _WORD_TYPE,
            help="Tables in journal style, figures at their printed size, methods and references.",
            type="primary",
            on_click="ignore",
        )
        st.download_button(
            "Download all",
            lambda: saving.zipped(downloads.everything(result)),
            f"{stem}.zip",
            help="Both reports, and every table and figure in every format.",
            on_click="ignore",
        )
    figures.button(result)
    path = st.selectbox(
        "One file",
        list(offered),
        format_func=lambda path: (
            f"{PurePosixPath(path).suffix[1:].upper()} · {offered[path].title}"
        ),
        help="Figures are 300 dpi or vector; tables are unrounded.",
    )
    st.download_button(
        "Download it", offered[path].make, PurePosixPath(path).name, on_click="ignore"
    )
