"""What each parser is fed, and what must hold of its answer. ``run.py`` tells how to run them.

An input is text in fields, since libFuzzer's changes then stay near to what people type.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import trisect
from trisect.analyses.sweep.ranges import MAX_POINTS, parse_axes
from trisect.base.errors import printable
from trisect.base.exact import number_text, to_fraction
from trisect.base.names import Directory, normal_form
from trisect.readers.containers.value_labels import Variable, texts_of
from trisect.readers.grid import GridBuilder
from trisect.readers.numbers import readings
from trisect.readers.options import Reading
from trisect.readers.vocabulary import Vocabulary
from trisect.table.rating_words import known_word, spelling
from trisect.views.export.table_file import table_csv
from trisect.weighting.choice import reweighted

_FOLDER = TemporaryDirectory()
_FILE = Path(_FOLDER.name, "input.csv")
_VOCABULARIES = [
    Vocabulary.of(options)
    for options in ({}, {"scale": "1:5"}, {"orthopair": 20}, {"codes": "1=for,x=0.5"})
]
_FLAGS: list[dict[str, Any]] = [
    {},
    {"transpose": True},
    {"long": "1,2,3"},
    {"header": False},
    {"header": True},
    {"name_column": "none"},
    {"name_column": "2"},
    {"weight_column": "2"},
    {"ignore": "1"},
    {"scale": "-1:2"},
    {"orthopair": 2},
    {"graded": 5},
    {"codes": "1=for,2=against,-=missing"},
    {"decimal": ","},
    {"encoding": "utf-16"},
    {"encoding": "cp1252"},
]
# A reader drops or changes these on purpose, or takes them as the sign of a binary file.
_CLEANED = re.compile("[\0\r\x1a\ufeff\u200b\u2060\u200e\u200f]")
_TABLE = trisect.Situation([[1, 0, -1]] * 3, "ABC", "ABC")


def check_printable(message: str) -> None:
    """A message must not be able to move the cursor."""
    assert printable(message) == message, f"control characters in {message!r}"


def cells(data: bytes) -> None:
    """Any cell has a meaning, and a rating lies from -1 to 1."""
    text = _text(data)
    known_word(spelling(text))
    for vocabulary in _VOCABULARIES:
        assert abs(vocabulary.meaning(text).rating or 0) <= 1


def numbers(data: bytes) -> None:
    """A number reads back as itself, and the two readers of numbers agree."""
    text = _text(data)
    found = readings(text)
    number = to_fraction(text, "x")
    if len(number_text(number)) <= 1000:
        assert to_fraction(number_text(number), "x") == number
    if "." in found:
        assert to_fraction(found["."], "x") == number


def names(data: bytes) -> None:
    """A name that is known is found."""
    wanted, *known = _text(data).split("|")
    directory = Directory(known, "agent", dict(zip(known, reversed(known), strict=True)))
    assert all(directory.matches(name) for name in known)
    directory.indices(wanted, "--clique")


def codes(data: bytes) -> None:
    """Whatever --codes and --scale say, a rating lies from -1 to 1."""
    cell, given, scale = [*_text(data).split("|"), "", ""][:3]
    vocabulary = Vocabulary.of({"codes": given, "scale": scale or None})
    assert abs(vocabulary.meaning(cell).rating or 0) <= 1


def ranges(data: bytes) -> None:
    """An axis has some values, and not too many."""
    assert all(0 < len(axis.values) <= MAX_POINTS for axis in parse_axes(_text(data).split("|")))


def layouts(data: bytes) -> None:
    """A file, or a grid of cells. The first byte says which, and the next two choose flags."""
    container, first, second = data[:3].ljust(3, b"0")
    options = _FLAGS[first % len(_FLAGS)] | _FLAGS[second % len(_FLAGS)]
    if container % 2:
        source: Any = [line.split(",") for line in _text(data[3:]).split("\n")]
    else:
        source = _saved(data[3:])
    for note in trisect.read(source, **options).origin.notes:
        check_printable(note)


def pabulib(data: bytes) -> None:
    """Whatever follows Pabulib's first lines, no ballot is against a project or has a gap."""
    table = _read_with_printable_notes(b"META\nkey;value\n" + data)
    assert all(set(row) <= {0, 1} for row in table.ratings.rows(int))


def preflib(data: bytes) -> None:
    """Whatever follows PrefLib's line for the type. Only a count of voters may be costly."""
    if not re.search(rb"[0-9]{5,7} *:", data):
        _read_with_printable_notes(b"# DATA TYPE: cat\n" + data)


def statistical(data: bytes) -> None:
    """An SPSS or Stata file. It is parsed in another process, so the search there is blind."""
    _read_with_printable_notes(data)


def value_labels(data: bytes) -> None:
    """Every value gets one text. The input is a scale, codes, and entries ``number=label``."""
    scale, given, *entries = [*_text(data).split("|"), ""]
    labels: dict[object, str] = {}
    for number, _, label in (entry.partition("=") for entry in entries):
        labels[float(number) if re.fullmatch(r"-?[0-9]+(\.[0-9])?", number) else number] = label
    variable = Variable("q", labels)
    variable.indices(labels)
    builder = GridBuilder("x")
    builder.add_rows([["q"], ["1"]])
    reading = Reading("x", {"scale": scale or None, "codes": given})
    [texts] = texts_of([variable], builder.build(), reading)
    assert len(texts) == len(variable.values)
    for note in reading.notes:
        check_printable(note)


def weights(data: bytes) -> None:
    """A file of weights or, after an odd first byte, of comparisons in pairs."""
    prefix = "ahp:" if sum(data[:1]) % 2 else ""
    _, notes = reweighted(_TABLE, f"{prefix}{_saved(data[1:])}", None, {})
    for note in notes:
        check_printable(note)


def round_trip(data: bytes) -> None:
    """A table that is written as CSV reads back as itself."""
    texts = [normal_form(text) for text in [*_CLEANED.sub("", _text(data)).split("|"), *"abcdefgh"]]
    rating = [1, 0, None, Fraction(-1, 3)][len(data) % 4]
    table = trisect.Situation(
        [[rating, 1], [None, rating]],
        texts[:2],
        texts[2:4],
        agent_labels={texts[0]: texts[4] or "x"},
        issue_labels={texts[3]: texts[5] or "x"},
        attributes={texts[6] or "x": [texts[7], ""]},
    )
    try:
        again = trisect.read(_saved("".join(table_csv(table)).encode()))
    except trisect.InputError as error:
        raise AssertionError(error) from error
    for part in ("agents", "issues", "ratings", "agent_labels", "issue_labels", "attributes"):
        assert getattr(again, part) == getattr(table, part), part


def _text(data: bytes) -> str:
    return data.decode(errors="replace")


def _read_with_printable_notes(data: bytes) -> trisect.Situation:
    table = trisect.read(_saved(data))
    for note in table.origin.notes:
        check_printable(note)
    return table


def _saved(data: bytes) -> Path:
    _FILE.write_bytes(data)
    return _FILE


TARGETS: dict[str, Callable[[bytes], None]] = {
    target.__name__: target
    for target in (
        cells,
        numbers,
        names,
        codes,
        ranges,
        layouts,
        pabulib,
        preflib,
        statistical,
        value_labels,
        weights,
        round_trip,
    )
}

_TABLES = [
    'Title\n\nagent,weight,a,b\nA,1.5,1,0\n"B b",2,-1,\nweight,,1,2\n\nSource: the minutes',
    "sep=;\nName;seats;Bloc;x;y\nÄ;1.000,5;L;ja;stimme eher zu\nB;2;R;+;-\nTotal;3;;1;0",
    "agent (graded),(label),a (attribute),x\n(label),,,y\n'=A,b,c,1/3\n",
    "p,t,r,weight\nA,x,1,2\na,y,(1;0),2\nB,x,2,1\n",
    "congress,chamber,rollnumber,icpsr,cast_code\n1,Senate,1,5.0,1\n1,Senate,2,6,6\n",
    "timestamp,comment-id,voter-id,vote\n1,0,0,1\n2,0,0,-1\n3,1,1,0\n",
    "participant,group-id,n-votes,0,1\n0,0,2,1,-1\n1,,1,,0\n",
    "vote_id,member_id,position,group_code\n1,1,FOR,a\n2,1,AGAINST,b\n",
    "Partei: Kurzbezeichnung,These: Nr.,These: Titel,Position: Position\nA,1,x,stimme zu\n",
    'ResponseId,Q1\nResponse ID,Pay\n{"ImportId":"_recordId"},{"ImportId":"QID1"}\nR_1,Agree\n',
    "StartDate,ResponseId,Q1\nStart,Response ID,Pay\n1,R_1,Agree\n",
    "Timestamp,x [a],x [b]\n1,Agree,Strongly disagree\n",
    '{"agents":["A"],"issues":["x"],"ratings":[[1]],"agent_weights":["1"],"attributes":{"a":[1]}}',
]
_SEED_TEXTS = {
    "cells": ["5 - Strongly_Agree.", "−1,0", "(0.7, 1/5)", "非常同意", "4,5e0", "25%"],
    "numbers": ["1.250,5", "12,34,567.5", "-1.5e-400 / 3.5", "２５％", "1'000 %"],
    "names": ['"DOE, J",b|DOE, J|B|b', "ünion|Union|Ünion"],
    "codes": ['3|1=for,"a,b"=-1/2,9=missing|1:5', "2,5|-=against|1e9:-1/3"],
    "ranges": ["mu=0:1:0.2|order=1:5", "--min-consistency=1/2,75%|L=3", "nu=0:-1:-1e-2"],
    "layouts": [f"{container}00{table}" for container in "01" for table in _TABLES],
    "pabulib": [
        'num_votes;2\nvote_type;approval\nPROJECTS\nproject_id;cost;name\n1;5;"a;b"\n2;6;é\n'
        "VOTES\nvoter_id;vote;age\n1;1,2;30\n2;;\n"
    ],
    "preflib": [
        "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 4\n# NUMBER CATEGORIES: 2\n"
        "# CATEGORY NAME 1: Yes\n# CATEGORY NAME 2: No\n# ALTERNATIVE NAME 1: a\n"
        "3: {1, 3},2\n1: {},{2}\n"
    ],
    "value_labels": ["||1=Agree|2|5=Disagree|9=Don't know", "q=1:5|9=missing,1=for|1=Yes|5=No|9=x"],
    "weights": [
        "0Power\nName;Votes\nA;0,5\nb;1.000\nC;2%\n",
        "1,A,B,C\nA,1,4,2\nB,0.25,1,1/2\nC,,,1\n",
        "11,3,5\n0.33,1,2\n,,1",
    ],
    "round_trip": ["=A|weight|(label)|x (attribute)|'|-1|seats|'weight", 'a;b;1|"\n|1|2|é|\t'],
}
SEEDS = {name: [text.encode() for text in texts] for name, texts in _SEED_TEXTS.items()}
SEEDS["statistical"] = [(Path(__file__).parents[1] / "tests/faults/value-labels.sav").read_bytes()]
