"""Widgets bound to an analysis's options.

The draft in the session is the only state: a widget shows it and writes to it. So a change of
page loses nothing, and a link or another page can set any option.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from core.analyses.base import Analysis, Updates, fields_of, nested
from core.analyses.draft import expanded
from core.analyses.registry import class_of, validated
from core.analyses.suggestion import guessed
from core.files.mentions import is_respelled
from core.options import MAX_NAME
from core.wording import level


def _same(value: Any) -> Any:
    return value


def adopt(analysis: Analysis) -> None:
    """Make this the draft of its kind."""
    st.session_state[f"draft:{analysis.kind}"] = dict(fields_of(analysis))
    st.session_state[f"memory:{analysis.kind}"] = {}


class Form:
    def __init__(self, kind: str) -> None:
        if f"draft:{kind}" not in st.session_state:
            adopt(class_of(kind).example())
        self.kind = kind
        self.values: Updates = st.session_state[f"draft:{kind}"]
        self.memory: dict[str, Any] = st.session_state[f"memory:{kind}"]
        """What the page keeps beside the draft, until another analysis is adopted."""
        self._labels: dict[str, str] = st.session_state.setdefault(f"labels:{kind}", {})
        """They outlast their widgets: an error may name an option whose panel is closed by now."""
        self.column_labels: dict[str, str] = {}
        """For every column of the page's data, as its pickers find them."""

    def __getitem__(self, path: str) -> Any:
        return self.values[path]

    def update(self, updates: Updates) -> None:
        self.values.update(updates)

    def choose(self, updates: Updates) -> None:
        """A change that the user made: no guess undoes it, and the guesses follow it."""
        changes = expanded(self.values, updates)
        self.update(changes)
        self.memory["unset"] = self.memory.get("unset", set()) - set(changes)
        self.memory["stale"] = self.memory.get("stale") or not set(changes).isdisjoint(
            self.memory.get("consulted", ())
        )

    def reopen(self, prefix: str) -> None:
        """For new data: the options under `prefix` are to be guessed afresh."""
        opened = {path for path in self.values if path.startswith(prefix)}
        self.memory |= {"unset": self.memory.get("unset", set()) | opened, "stale": True}

    def suggest(self) -> None:
        if not self.memory.get("stale"):
            return
        unset = self.memory["unset"]
        draft = guessed(self.values, set(self.values) - unset)
        self.update(draft.proposed)
        # The open tab is the user's from here on.
        self.memory |= {"stale": False, "consulted": draft.consulted, "unset": unset - {"focus"}}

    def shown(self, column: str) -> str:
        return beside(column, self.column_labels.get(column, column))

    def key(self, name: str) -> str:
        return f"{self.kind}-{name.replace('.', '-')}"

    def panel(self, title: str, fill: Callable[[], object], *, expanded: bool = False) -> None:
        """An expander that draws its widgets only while it is open."""
        key = self.key(f"panel-{title}-{expanded}")
        panel = st.expander(title, expanded=expanded, key=key, on_change="rerun")
        if panel.open:
            with panel:
                fill()

    def analysis(self) -> Any:
        return validated(nested(self.values), self._labels)

    def bind(
        self,
        widget: Callable[..., Any],
        path: str,
        label: str,
        show: Callable[[Any], Any] = _same,
        read: Callable[[Any], Any] = _same,
        then: Callable[[], None] | None = None,
        **options: Any,
    ) -> Any:
        """`show` and `read` convert to and from the widget's value; `then` follows a change."""
        self._labels[path] = f"“{label}”"

        def store(value: Any) -> None:
            self.choose({path: read(value)})
            if then:
                then()

        controlled(widget, label, self.key(path), show(self[path]), store, **options)
        return self[path]

    def number(
        self, path: str, label: str, help: str, step: float = 1, scale: float = 1, **options: Any
    ) -> Any:
        # Always a float field: an integer one would cut 2.5 to 2 without a word.
        return self.bind(
            st.number_input,
            path,
            label,
            lambda value: None if value is None else float(f"{value * scale:.15g}"),
            lambda value: None if value is None else float(f"{value / scale:.15g}"),
            value=None,
            step=float(step),
            format="%.15g",
            help=help,
            **options,
        )

    def percent(self, path: str, label: str, help: str, **options: Any) -> Any:
        return self.number(path, f"{label} (%)", help, scale=100, **options)

    def confidence(self) -> None:
        levels = sorted({0.8, 0.9, 0.95, 0.99, 0.999, self["confidence"]})
        explained = "How often intervals made this way hold the true value."
        self.choice("confidence", "Confidence level", {x: level(x) for x in levels}, explained)

    def seed(self, path: str = "seed") -> None:
        self.number(path, "Seed", "The same seed gives the same random draws, and the same result.")

    def text(self, path: str, label: str, help: str, **options: Any) -> str:
        return self.bind(st.text_input, path, label, help=help, max_chars=MAX_NAME, **options)

    def toggle(self, path: str, label: str, help: str, **options: Any) -> bool:
        return self.bind(st.checkbox, path, label, help=help, **options)

    def choice(
        self, path: str, label: str, choices: Mapping[Any, str], help: str, **options: Any
    ) -> Any:
        """A stored value that is not among the choices stays on show, for the error to name."""
        offered = dict(choices)
        offered.setdefault(self[path], "Choose…" if self[path] is None else str(self[path]))
        return self.bind(
            st.selectbox,
            path,
            label,
            lambda value: NO_CHOICE if value is None else value,
            lambda value: None if value == NO_CHOICE else value,
            options=[NO_CHOICE if value is None else value for value in offered],
            format_func=lambda value: offered[None if value == NO_CHOICE else value],
            help=help,
            **options,
        )

    def column(
        self, path: str, label: str, names: Iterable[str], help: str, none: str = "", **options: Any
    ) -> Any:
        """`none` makes the column optional, and is the word for having none."""
        choices: dict[str | None, str] = {None: none} if none else {}
        choices |= {name: self.shown(name) for name in names}
        return self.choice(path, label, choices, help, **options)

    def several(
        self, path: str, label: str, names: Iterable[str], help: str, **options: Any
    ) -> tuple[str, ...]:
        offered = list(dict.fromkeys([*names, *self[path]]))
        if self.column_labels.keys() >= set(offered):
            options.setdefault("format_func", self.shown)
        options.setdefault("placeholder", "None")
        return self.bind(
            st.multiselect, path, label, list, tuple, options=offered, help=help, **options
        )


def beside(name: str, label: str) -> str:
    """For a list's choice. The file goes by the name, so it shows unless the label has it."""
    return label if is_respelled(name, label) else f"{name} · {label}"


NO_CHOICE = "\u2063"
"""Stands for None among a list's choices, where Streamlit takes None for nothing chosen."""


def controlled(
    widget: Callable[..., Any],
    label: str,
    key: str,
    shown: Any,
    store: Callable[[Any], None],
    **options: Any,
) -> None:
    """A widget that shows a value kept elsewhere, and hands changes to `store`.

    A value changed from elsewhere gets a new widget. The old one may still report its old value
    from the browser, which would pass for the user's own change.
    """
    editions = st.session_state.setdefault("editions", {})
    is_changed = st.session_state.get(f"{key}-{editions.setdefault(key, 0)}", shown) != shown
    if _is_reworded(key, shown, options) or is_changed:
        editions[key] += 1
    edition = editions[key]
    own_key = f"{key}-{edition}"
    if own_key not in st.session_state:
        st.session_state[own_key] = shown

    def changed() -> None:
        if editions[key] == edition:
            store(st.session_state[own_key])

    widget(label, key=own_key, on_change=changed, **options)


def _is_reworded(key: str, shown: Any, options: Mapping[str, Any]) -> bool:
    """The browser knows a list's choice only by its words, and would send the old ones back."""
    if "format_func" not in options:
        return False
    chosen = shown if isinstance(shown, list) else [shown]
    words = [options["format_func"](x) for x in chosen if x in options["options"]]
    wordings = st.session_state.setdefault("wordings", {})
    (before, its_words), wordings[key] = wordings.get(key, (chosen, words)), (chosen, words)
    return bool(before == chosen and its_words != words)


def tabs(key: str, titles: Mapping[str, str], shown: str, store: Callable[[str], None]) -> Any:
    """The container of the open tab. The others stay empty, and cost nothing."""
    by_title, made = {title: name for name, title in titles.items()}, list[Any]()
    controlled(
        lambda _, **options: made.extend(st.tabs(list(by_title), **options)),
        "",
        key,
        titles[shown],
        lambda title: store(by_title[title]),
    )
    return made[list(titles).index(shown)]
