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
from trisect.base.errors import printable
from trisect.base.exact import number_text, to_fraction
from trisect.base.names import Directory, normal_form
from trisect.questions.sweep.ranges import MAX_POINTS, parse_axes
from trisect.readers.containers.value_labels import Variable, texts_of
from trisect.readers.grid import GridBuilder
from trisect.readers.numbers import readings
from trisect.readers.options import Reading
from trisect.readers.vocabulary import Vocabulary
from trisect.render.export.table_file import table_csv
from trisect.table.rating_words import known_word, spelling
from trisect.weighting import reweighted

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
    {"header_rows": 2},
    {"skip_rows": 1, "skip_last": 1},
    {"columns": "2..4"},
    {"label_column": "2"},
    {"scale": "3=1:5"},
    {"graded": "auto"},
]
_FOLDERS = [
    ["20210101_1", "20210101_2"],
    ["S_votes", "S_members", "S_rollcalls"],
    ["member_votes", "votes", "oeil_subjects", "oeil_subject_votes"],
    ["participant-votes", "comments"],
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
    _check_origin(trisect.read(source, **options))


def surveys(data: bytes) -> None:
    """As ``layouts``, from seeds that try the header, the profiles and the survey tools."""
    layouts(data)


def ticks(data: bytes) -> None:
    """As ``layouts``, from seeds with a column per answer."""
    layouts(data)


def folders(data: bytes) -> None:
    """A publisher's files, which bars divide. The first byte says whose they are."""
    stems = _FOLDERS[_first_byte(data) % len(_FOLDERS)]
    _check_folder([f"{stem}.csv" for stem in stems], data[1:])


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
    prefix = "ahp:" if _first_byte(data) % 2 else ""
    _, notes = reweighted(_TABLE, f"{prefix}{_saved(data[1:])}", None, {})
    for note in notes:
        check_printable(note)


def score_sheets(data: bytes) -> None:
    """A typed sheet or, where bars divide several, a folder of them."""
    if b"|" in data:
        _check_folder([f"{at}.csv" for at in range(4)], data)
    else:
        _read_with_printable_notes(data)


def genius(data: bytes) -> None:
    """A domain and its profiles, which bars divide."""
    _check_folder(["domain.xml", "a.xml", "b.xml"], data)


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


def _first_byte(data: bytes) -> int:
    return data[0] if data else 0


def _text(data: bytes) -> str:
    return data.decode(errors="replace")


def _read_with_printable_notes(data: bytes) -> trisect.Situation:
    table = trisect.read(_saved(data))
    _check_origin(table)
    return table


def _check_folder(names: list[str], data: bytes) -> None:
    with TemporaryDirectory() as folder:
        for name, content in zip(names, data.split(b"|"), strict=False):
            Path(folder, name).write_bytes(content)
        _check_origin(trisect.read(folder))


def _check_origin(table: trisect.Situation) -> None:
    for note in table.origin.notes:
        check_printable(note)
    numbers = [column.number for column in table.origin.columns]
    assert len(set(numbers)) == len(numbers), "a column is explained twice"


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
        surveys,
        ticks,
        folders,
        pabulib,
        preflib,
        statistical,
        value_labels,
        weights,
        score_sheets,
        genius,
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
_TIMES = "1/5/24 10:00:01,1/5/24 10:02"
_SURVEYS = [
    "id,Views,,Age\n,Pay,Hours,Response\n1,Agree,Mostly oppose,31\n2,No,,40\n",
    'who,sex,a,b,c,why\nA,1,5,yes,"1,2",No\nB,2,3,no,2,too far away\nTotal,,8,,,\n',
    "q,text,date,A,B\n1,We need more trees,2022-01-02,yes,no\n2,Cut the tax now,5.1.2023,no,no\n",
    f"ID,Start,End,Mail,Name,a,Points - a,Feedback - a\n1,{_TIMES},a@b,A,Yes,1,\n",
    "id,sent,page,language,seed,Q[a],Q[other],Total time\n1,1980-01-01 00:00,1,en,180428,Y,no,1\n",
    "StartDate,EndDate,Status,ResponseId,Q1\n1,1,8,R_1,Yes\n1,1,IP Address,R_2,No\n",
    "時間戳記,a\n2024/01/01 下午 3:00:00,同意\n",
]
_BUNDESTAG = "Wahlperiode,Sitzungnr,Abstimmnr,Fraktion/Gruppe,Name,Vorname,ja,nein,ungültig\n"
_TICKS = [
    f"{_BUNDESTAG}1,2,3,P,A,a,1,0,0\n1,2,3,Q,A,a,0,0,1\n",
    "who,yes,no,abstain\nA,1,0,0\nB,0,1,0\nC,1,0,0\nTotal,2,1,0\n",
    "motion,title,who,seats,for,against\n1,a,A,3,x,\n1,a,B,2,,x\n2,b,A,3,,x\n2,b,B,2,x,\n",
    "who,a_yes,a_no,b [yes],b [no],b [void],c\nA,1,0,0,0,1,no\nB,0,1,1,0,0,yes\n",
]
_SCORES = (
    "issue,option,cost,needs,excludes,A\nweight,,,,,3\nwalk-away,,,,,60%\nbudget,,35,,,\n"
    "Wage,2%,20,,,-1.5\n,3%,30,Term=a;Term=b,,never\nTerm,a,,,,\n,b,5,,wage=2%,\n"
)
_ISSUE = (
    '<issue index="1" name="x" type="discrete">'
    '<item value="a" evaluation="2"/><item value="b" evaluation="0.5"/></issue>'
)
_DOMAIN = f'<?xml version="1.0"?><negotiation_template>{_ISSUE}</negotiation_template>'
_PROFILE = (
    f'<utility_space>{_ISSUE}<weight index="1" value="1"/>'
    '<reservation value="0.2"/><discount_factor value="0.9"/></utility_space>'
)
_SEED_TEXTS = {
    "cells": ["5 - Strongly_Agree.", "−1,0", "(0.7, 1/5)", "非常同意", "4,5e0", "25%"],
    "numbers": ["1.250,5", "12,34,567.5", "-1.5e-400 / 3.5", "２５％", "1'000 %"],
    "names": ['"DOE, J",b|DOE, J|B|b', "ünion|Union|Ünion"],
    "codes": ['3|1=for,"a,b"=-1/2,9=missing|1:5', "2,5|-=against|1e9:-1/3"],
    "ranges": ["mu=0:1:0.2|order=1:5", "--min-consistency=1/2,75%|L=3", "nu=0:-1:-1e-2"],
    "layouts": [f"{container}\0\0{table}" for container in "01" for table in _TABLES],
    "surveys": [f"{container}\0\0{table}" for container in "01" for table in _SURVEYS],
    "ticks": [f"{container}\0\0{table}" for container in "01" for table in _TICKS],
    "folders": [
        f"0{_TICKS[0]}|{_BUNDESTAG}1,2,4,P,A,a b,0,1,0\n",
        "1congress,chamber,rollnumber,icpsr,cast_code\n1,House,1,5,1\n2,Senate,1,5,6\n"
        "|congress,chamber,icpsr,bioname\n1,House,5,A\n2,Senate,5,A\n"
        "|congress,chamber,rollnumber,date,session,vote_desc\n1,House,1,2020-01-02,1,a\n",
        "2vote_id,member_id,position\n1,1,FOR\n|id,timestamp,display_title\n1,2024-01-02 10:00,a\n"
        "|code,label\n3,a\n3.1,b\n|vote_id,oeil_subject_code\n1,3.1\n",
        "3participant,group-id,n-votes,0,1\n0,0,2,1,-1\n|comment-id,moderated,comment-body\n0,-1,a\n",
    ],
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
    "score_sheets": [
        _SCORES,
        f"{_SCORES}|{_SCORES.replace(',A', ',B')}",
        "Title\n\n;Issue;Option;'cost;B\n;BATNA;;1,5;\n;Budget;;;\n;;'+1;1.000,5;1/3\nRemark\n",
    ],
    "genius": [f"{_DOMAIN}|{_PROFILE}", f"{_PROFILE}|{_PROFILE}|<!DOCTYPE a><a/>"],
    "round_trip": ["=A|weight|(label)|x (attribute)|'|-1|seats|'weight", 'a;b;1|"\n|1|2|é|\t'],
}
SEEDS = {name: [text.encode() for text in texts] for name, texts in _SEED_TEXTS.items()}
SEEDS["statistical"] = [(Path(__file__).parents[1] / "tests/faults/value-labels.sav").read_bytes()]
