"""The switch that hides private figures. It is the server's, so it holds for every tab."""

from dataclasses import dataclass
from typing import NamedTuple

from trisect import InputError
from trisect.workbench.document import Document
from trisect.workbench.documents import StaleError
from trisect.workbench.query import Query

HIDDEN = "Private figures are hidden, and this would show them. Turn the switch off first."
_UNTOLD = "This did not work. The reason may hold a private figure, so turn the switch off for it."
_TERMS = ("walk_away", "veto")
_PRIVATE = (*_TERMS, "offer", "for_", "shared")
_SAFE_TO_EXPLAIN = ("clique", "settle", "exclude", "budget", "holdouts", "essential", "time_limit")


class HiddenError(InputError):
    """A request for something that the switch hides."""

    def __init__(self) -> None:
        super().__init__(HIDDEN)


class _Withheld(NamedTuple):
    """The private keywords, and the draft name of the table that they are about."""

    draft: str
    query: Query


@dataclass
class Privacy:
    """The switch. An address is in plain sight, so private keywords wait here while it is on."""

    _withheld: _Withheld | None = None

    @property
    def is_on(self) -> bool:
        """Whether private figures are hidden."""
        return self._withheld is not None

    def hide(self, document: Document | None, query: Query) -> None:
        """Turn it on. A second tab that does so must not replace the keywords of the first."""
        if not self.is_on:
            self._withheld = _Withheld(document.draft if document else "", query.only(_PRIVATE))

    def reveal(self, document: Document | None, query: Query) -> Query:
        """Turn it off, and give the query with its private keywords again."""
        whole = query.having(**dict(self._withheld_for(document).entries))
        self._withheld = None
        return whole

    def check(self) -> None:
        """Raise ``HiddenError`` while the switch is on."""
        if self.is_on:
            raise HiddenError

    def public(self, query: Query) -> Query:
        """The query without its private keywords, while the switch is on."""
        return query.having(**dict.fromkeys(_PRIVATE)) if self.is_on else query

    def asked(self, document: Document, query: Query) -> Query:
        """The query to answer. While the switch is on, that is the same deal in its shared form."""
        if not self.is_on:
            return query
        terms = self._withheld_for(document).only(_TERMS)
        return self.public(query).having(**dict(terms.entries), shared=["true"])

    def reason(self, error: InputError) -> str:
        """An error's message. While the switch is on, one that could quote a cell is replaced."""
        is_safe = isinstance(error, HiddenError | StaleError) or error.option in _SAFE_TO_EXPLAIN
        return error.reason if is_safe or not self.is_on else _UNTOLD

    def _withheld_for(self, document: Document | None) -> Query:
        """The private keywords that are held back, unless they were for another table."""
        withheld = self._withheld
        if withheld and document and withheld.draft == document.draft:
            return withheld.query
        return Query()
