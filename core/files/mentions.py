"""Labels for the columns that a message mentions.

Readers and memoized steps know no labels. They write "column NAME", and the label is added here.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from ..doubts import Doubt
from ..errors import InputError


def is_respelled(name: str, label: str) -> bool:
    """Whether the label is only the name, written as words."""
    return label == name or re.split(r"[\s._]+", name.casefold()) == label.casefold().split()


def with_name(name: str, label: str) -> str:
    """The name stays, since it is what the user must look for in the file.

    >>> with_name("trt", "Treatment"), with_name("ice.cream", "Ice cream")
    ('Treatment (trt)', 'Ice cream')
    """
    has_name = label.startswith(f"{name} (") or label.endswith(f" ({name})")
    return label if has_name or is_respelled(name, label) else f"{label} ({name})"


class Mentions:
    """`labels` has every column's words, by its name.

    >>> Mentions({"trt": "Arm", "age": "age"}).text("Columns age and trt hold trt.")
    'Columns age and Arm (trt) hold trt.'
    """

    def __init__(self, labels: Mapping[str, str]) -> None:
        # A label that is another column's name is left alone: either of them could be meant.
        printed = set(labels.values())
        self._labels = {name: words for name, words in labels.items() if name not in printed}
        self._known = sorted({*labels, *printed} - {""}, key=len, reverse=True)

    def text(self, message: str) -> str:
        for start, name in reversed(self._found(message)):
            words = with_name(name, self._labels[name])
            message = message[:start] + words + message[start + len(name) :]
        return message

    def doubt(self, doubt: Doubt) -> Doubt:
        """A button may name a column of its question, as in "Count by n"."""
        names = {name for _, name in self._found(doubt.text)}

        def button(words: str) -> str:
            for name in names:
                if words.endswith((f" by {name}", f" for {name}", f" at {name}")):
                    return words.removesuffix(name) + self._labels[name]
            return words

        return replace(
            doubt,
            noticed=self.text(doubt.noticed),
            assumed=self.text(doubt.assumed),
            choices=tuple(replace(one, label=button(one.label)) for one in doubt.choices),
        )

    def reword(self, error: InputError) -> None:
        error.args = (self.text(str(error)),)
        if error.doubt:
            error.doubt = self.doubt(error.doubt)

    def _found(self, message: str) -> list[tuple[int, str]]:
        """Where each name that has a label begins, also along a list of them."""
        found, place = [], 0
        while self._labels and (opening := _OPENING.search(message, place)):
            place = opening.end()
            while name := self._name_at(message, place):
                found += [(place, name)] * (name in self._labels)
                place += len(name)
                if not (joint := _JOINT.match(message, place)):
                    break
                place = joint.end()
        return found

    def _name_at(self, message: str, place: int) -> str | None:
        fitting = (name for name in self._known if message.startswith(name, place))
        return next((name for name in fitting if _END.match(message, place + len(name))), None)


_OPENING = re.compile(r"\b[Cc]olumns? ")
_JOINT = re.compile(r", | and ")
_END = re.compile(r"[.,:;?)]*(?: |$)")
