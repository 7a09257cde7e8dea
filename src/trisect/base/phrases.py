"""Small pieces of English that notes, messages and views share."""

from collections.abc import Mapping, Sequence


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """``1 issue``, ``1,200 issues``."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 8, last: str = "and") -> str:
    """Items joined as in a sentence, and cut short after ``most``.

    >>> listed(["A", "B", "C"]), listed(["A", "B", "C", "D"], most=2)
    ('A, B and C', 'A, B and 2 more')
    """
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


def numbered_rows(numbers: Sequence[int]) -> str:
    """``row 3``, ``rows 3 and 5``."""
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(list(map(str, numbers)))}"


def shortened(text: str, longest: int | None) -> str:
    """The text, cut with an ellipsis."""
    if longest is None or len(text) <= longest:
        return text
    # The rows of a survey's grid differ only at the end, as in "Question [row]".
    tail = ""
    if text.endswith("]"):
        tail_start = max(text.rfind("["), len(text) - longest // 2)
        tail = text[tail_start:]
    return f"{text[: longest - len(tail) - 1].rstrip()}…{tail}"


def labelled(name: str, labels: Mapping[str, str]) -> str:
    """A name with its label, on one line."""
    return "".join(lead_and_label(name, labels))


def lead_and_label(name: str, labels: Mapping[str, str]) -> tuple[str, str]:
    """The name as a prefix, such as ``"Q1 "``, and its label. With no label: "" and the name."""
    label = " ".join(labels.get(name, "").split())
    if label in ("", name):
        return "", name
    lead = f"{name}: " if name.isdigit() else f"{name} "
    return lead, label
