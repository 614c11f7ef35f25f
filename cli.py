"""`epidesk` opens the dashboard; `epidesk run` repeats saved analyses without a browser."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.analyses.base import Analysis, Result

ROOT = Path(__file__).resolve().parent


def main(arguments: Sequence[str] | None = None) -> int:
    # The app imports `core` and `ui` by those names, from a checkout or from the wheel alike.
    sys.path.insert(0, str(ROOT))
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command != "run":
        return _serve(options)
    if not options.data:
        return _run(options)
    if len(options.files) > 1:
        parser.error("--data takes one saved analysis. Run each with an --out of its own.")
    return _run_on_new_data(options)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="epidesk", description="Open the EpiDesk dashboard.")
    parser.add_argument("--host", default="localhost", help="default: this machine only")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free port")
    parser.add_argument("--base-path", default="", help="serve under a sub-path, behind a proxy")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--store", metavar="DIR", help="keep data for short links, encrypted")
    run = parser.add_subparsers(dest="command").add_parser("run", help="repeat saved analyses")
    run.add_argument("files", nargs="+", type=Path, metavar="FILE", help="made by Save")
    run.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")
    run.add_argument(
        "--data",
        type=Path,
        action="append",
        metavar="NEW",
        help="today's file, in place of the saved data; repeat it for data in several files",
    )
    run.add_argument("--scheduler", metavar="ADDRESS", help="a Dask cluster for the scans")
    return parser


def _serve(options: argparse.Namespace) -> int:
    from ui import warmup

    warmup.before_launch()
    with warmup.tuned_for_loading():
        from streamlit.web import cli

        from ui.tab import patches
        from ui.tab.capacity import Limits

    try:
        Limits.from_environment()
        _open_store(options.store)
    except ValueError as error:
        _say(f"error: {error}")
        return 1
    patches.ask_no_outside_host()
    patches.shorten_start()
    flags = [f"--server.address={options.host}", f"--server.baseUrlPath={options.base_path}"]
    flags += [f"--server.port={options.port}"] if options.port else []
    flags += ["--server.headless=true"] if options.no_browser else []
    warmup.after_launch()
    cli.main(["run", str(ROOT / "app.py"), *flags], standalone_mode=False)
    return 0


def _open_store(folder: str | None) -> None:
    """Tell the host of a faulty store now, before a visitor finds it."""
    if folder is not None:
        if not folder.strip():
            raise ValueError("--store needs the name of a folder.")
        os.environ["EPIDESK_STORE"] = folder
    if not os.environ.get("EPIDESK_STORE"):
        return
    from core.store import StoreError, configured

    try:
        if store := configured():
            store.sweep()
    except StoreError as error:
        message = f"{os.environ['EPIDESK_STORE']}: {error}"
        if error.reason not in ("read_only", "full", "locked"):
            raise ValueError(message) from None
        _say(f"warning: {message}")


def _run(options: argparse.Namespace) -> int:
    from core.errors import InputError

    try:
        with _workers(options.scheduler):
            succeeded = [_repeat(file, options.out) for file in options.files]
    except InputError as error:
        _say(f"error: {error}")
        return 1
    return 0 if all(succeeded) else 1


def _repeat(file: Path, folder: Path) -> bool:
    import core
    from charts.batch import write

    _say(f"{file}:")
    try:
        written = write(_computed(core.open_analysis(file)), folder)
    except (core.InputError, OSError) as error:
        _say(f"error: {file}: {error}")
        return False
    _say(f"  wrote {len(written)} files; the report is {written[-1]}")
    return True


def _run_on_new_data(options: argparse.Namespace) -> int:
    import core
    from charts.daily import daily_run

    (file,) = options.files
    _say(f"{file}:")
    try:
        with daily_run(file, options.out) as run, _workers(options.scheduler):
            run.write(_computed(run.analysis_of(options.data)))
    except (core.InputError, OSError) as error:
        _say(f"error: {file}: {error}")
        if isinstance(error, core.InputError) and error.doubt:
            _say("  To answer, open the analysis on the new data in the dashboard, and save it.")
        return 1
    _say(f"  {run.outcome()}")
    return 0


def _workers(scheduler: str | None) -> AbstractContextManager[None]:
    if not scheduler:
        return nullcontext()
    from core.spatial.remote import on_cluster

    return on_cluster(scheduler)


def _computed(analysis: "Analysis") -> "Result[Any, Any]":
    import core
    from core import progress

    with progress.listening(_progress_lines()):
        result = core.run(analysis)
    warnings = (f"warning: {warning}" for warning in result.warnings)
    for line in filter(None, (result.summary, result.reading, *warnings)):
        _say(f"  {line}")
    return result


def _progress_lines() -> Callable[[float, str], None]:
    """A line per quarter of each activity, which suits a log as well as a terminal."""
    shown = set()

    def listener(fraction: float, activity: str) -> None:
        if (step := (activity, int(4 * fraction))) not in shown:
            shown.add(step)
            _say(f"  {activity}: {fraction:.0%}")

    return listener


def _say(line: str) -> None:
    # Names from a file could otherwise send control codes to the terminal.
    print("".join(c if c.isprintable() else " " for c in line), file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main())
