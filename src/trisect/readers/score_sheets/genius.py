"""A folder of GENIUS's XML: a domain of discrete issues, and a profile for each party.

An option is worth its issue's weight times its evaluation over the issue's highest, as in GENIUS.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from trisect.base.errors import InputError, printable, quote
from trisect.base.exact import to_fraction
from trisect.base.names import normal_form
from trisect.base.phrases import listed
from trisect.readers.containers.stream import opened, start_of
from trisect.readers.containers.xml_tags import UNREADABLE
from trisect.readers.options import Reading
from trisect.readers.score_sheets.contents import SheetContents, check_size, of_file, refuse_options
from trisect.table.roster import to_weight
from trisect.table.scores import Scores, SheetOption, WalkAway

_MOST_XML_BYTES = 2_000_000

_DOMAIN, _PROFILE = "negotiation_template", "utility_space"
_START = re.compile(rf"\s*<(?:[?!].*<)?(?:{_DOMAIN}|{_PROFILE})[\s>/]", re.DOTALL)
_START_BYTES = 2**14
_WEIGHTS_SLACK = Fraction(1, 100)


def is_genius(stream: IO[bytes]) -> bool:
    """Whether this begins as a domain or a profile does."""
    # Dropping the zeros and the byte order mark lets UTF-16 match too.
    start = start_of(stream, _START_BYTES).replace(b"\0", b"").decode("ascii", "ignore")
    return _START.match(start) is not None


def refuse_single_file(stream: IO[bytes], reading: Reading) -> None:
    """Stop at a domain or a profile, since neither is a negotiation without the others."""
    if is_genius(stream):
        folder = f", {printable(str(reading.path.parent))}," if reading.path else ""
        raise reading.error(
            f"this is one file of a GENIUS domain. Give the whole folder{folder} with the domain "
            "and a profile for each party."
        )


def contents_of_domain(paths: Sequence[Path], reading: Reading) -> SheetContents:
    """The sheet that these XML files make. Without a domain, the first profile sets the agenda."""
    refuse_options(reading)
    reading.refuse(
        ["skip_rows", "skip_last", "ignore", "sheet", "skip_hidden", "encoding"], "GENIUS's XML"
    )
    check_size(reading, parties=len(paths) - 1)
    files = [_File.at(path, reading) for path in paths]
    domains = [file for file in files if file.root.tag == _DOMAIN]
    profiles = {file.party: file for file in files if file.root.tag == _PROFILE}
    if len(domains) > 1:
        names = listed([file.name for file in domains], most=3)
        raise reading.error(f"it has several GENIUS domains, {names}. Give each its own folder.")
    if not profiles:
        raise reading.error("it has no GENIUS profile. Each party needs one.")
    if others := [file.name for file in files if file not in (*domains, *profiles.values())]:
        reading.notes.append(f"Passed over, as no GENIUS profile: {listed(others, most=3)}.")
    domain = next(iter(domains or profiles.values()))
    agenda = {issue: list(domain.items(issue)) for issue in domain.issues}
    check_size(reading, parties=len(profiles), options=sum(map(len, agenda.values())))
    points = {party: file.points(agenda, domain.name) for party, file in profiles.items()}
    options = {
        issue: tuple(
            SheetOption(name, {party: its[issue][name] for party, its in points.items()})
            for name in names
        )
        for issue, names in agenda.items()
    }
    reserved = {party: file.setting("reservation") for party, file in profiles.items()}
    walk_aways = {party: WalkAway(value) for party, value in reserved.items() if value is not None}
    if any(file.setting("discount_factor") not in (None, 0, 1) for file in profiles.values()):
        reading.notes.append("Discount factors are ignored: points are those of a deal made now.")
    return SheetContents(Scores(options, walk_aways), dict.fromkeys(profiles, Fraction(1)))


@dataclass(frozen=True)
class _File:
    """A domain or a profile, with its ``issues`` by name."""

    name: str
    party: str
    root: Element
    issues: dict[str, Element]
    reading: Reading

    @classmethod
    def at(cls, path: Path, folder: Reading) -> "_File":
        reading = of_file(path, folder)
        root = _parsed(reading)
        issues = _issues(root, reading) if root.tag in (_DOMAIN, _PROFILE) else {}
        return cls(quote(path.name), normal_form(path.stem), root, issues, reading)

    def items(self, issue: str) -> dict[str, Element]:
        """An issue's options by name. Of two with one name the last counts, as in GENIUS."""
        elements = self.issues[issue].findall("item")
        items = {normal_form(item.get("value", "")): item for item in elements}
        if not items or "" in items:
            raise self.reading.error(f"the issue {quote(issue)} needs items, each with a value.")
        if len(items) < len(elements):
            self.reading.notes.append(
                f"{self.name} repeats an option of {quote(issue)}. The last one counts."
            )
        return items

    def points(
        self, agenda: Mapping[str, list[str]], domain: str
    ) -> dict[str, dict[str, Fraction]]:
        """This profile's points, by issue and option."""
        self._check_same(self.issues, agenda, "the issue", domain)
        weights = dict(self._weights())
        if abs(sum(weights.values(), Fraction(0)) - 1) > _WEIGHTS_SLACK:
            self.reading.notes.append(
                f"The weights in {self.name} do not add up to 1. They are taken as they stand."
            )
        points = {}
        for issue, names in agenda.items():
            items = self.items(issue)
            self._check_same(items, names, f"under {quote(issue)}, the option", domain)
            values = {name: self._evaluation(issue, name, items[name]) for name in names}
            highest = max(values.values())
            scale = weights[issue] / highest if highest > 0 else Fraction(0)
            points[issue] = {name: scale * value for name, value in values.items()}
        return points

    def setting(self, tag: str) -> Fraction | None:
        element = self.root.find(f".//{tag}")
        if element is None:
            return None
        return to_fraction(element.get("value", ""), f"{self.reading.source}, {tag}")

    def _check_same(self, own: Collection[str], due: Collection[str], what: str, of: str) -> None:
        if missing := set(due) - set(own):
            raise self.reading.error(f"{what} {quote(min(missing))} of {of} is missing.")
        if surplus := set(own) - set(due):
            raise self.reading.error(f"{what} {quote(min(surplus))} is not in {of}.")

    def _weights(self) -> Iterator[tuple[str, Fraction]]:
        by_index = {each.get("index"): each.get("value") for each in self.root.iter("weight")}
        for issue, element in self.issues.items():
            if (weight := by_index.get(element.get("index"))) is None:
                raise self.reading.error(f"the issue {quote(issue)} has no weight.")
            yield issue, to_weight(weight, f"{self.reading.source}, issue {quote(issue)}")

    def _evaluation(self, issue: str, name: str, item: Element) -> Fraction:
        place = f"{self.reading.source}, issue {quote(issue)}, option {quote(name)}"
        if (text := item.get("evaluation")) is None:
            raise InputError(f"{place}: there is no evaluation.")
        if (value := to_fraction(text, place)) < 0:
            raise InputError(f"{place}: the evaluation {quote(text)} is negative.")
        return value


def _parsed(reading: Reading) -> Element:
    with opened(reading) as stream:
        content = start_of(stream, _MOST_XML_BYTES + 1)
    if len(content) > _MOST_XML_BYTES:
        raise reading.error(f"it is above the limit of {_MOST_XML_BYTES // 10**6} MB for XML.")
    try:
        root: Element = fromstring(content, forbid_dtd=True)
    except DefusedXmlException:
        raise reading.error("XML with a DTD or entities is not read. Remove <!DOCTYPE>.") from None
    except UNREADABLE as error:
        raise reading.error(f"the XML cannot be read ({error}).") from None
    return root


def _issues(root: Element, reading: Reading) -> dict[str, Element]:
    issues: dict[str, Element] = {}
    for element in root.iter("issue"):
        name = normal_form(element.get("name", ""))
        kind = element.get("type") or element.get("etype") or element.get("vtype") or "discrete"
        if kind.lower() != "discrete":
            raise reading.error(
                f"the issue {quote(name)} is of the type {quote(kind)}. Only discrete issues are "
                "read, so list its values as items."
            )
        if not name or issues.setdefault(name, element) is not element:
            raise reading.error(f"each issue needs a name of its own, and one has {quote(name)}.")
        check_size(reading, options=len(issues))
    if not issues:
        raise reading.error("it has no issue.")
    return issues
