"""What programs and stored files may rely on.

A line of ``public_interface.txt`` is a promise: add lines, but remove or change none. A function
may gain keywords. Running this file as a script adds the names that are new.
"""

import dataclasses
import enum
import inspect
from fractions import Fraction
from operator import attrgetter
from pathlib import Path

import pytest

import trisect
from trisect.cli.commands import COMMANDS

HERE = Path(__file__).parent
PINNED = HERE / "public_interface.txt"
# Under these keys, the keys are names from the table.
BY_NAME = {
    "options",
    "ratings",
    "agent_labels",
    "issue_labels",
    "attributes",
    "issue_attributes",
    "words",
}
CASE = {
    "clique": "p1,p3,p4,p6",
    "support_margin": 0.25,
    "min_consistency": 0.7,
    "max_conflict": 0.3,
}
METHODS = {
    "Clique": [name for name in vars(trisect.Clique) if not name.startswith("_")],
    "Situation": ["rating", "with_weights", "to_frame"],
    "Result": ["to_dict", "to_frame"],
    "Solution": ["findings", "under", "package", "standing"],
    "Report": ["omissions", "issue_rows", "disputed"],
    "Findings": ["answer", "package"],
    "Count": ["exact"],
    "Pairs": ["at", "matrix"],
    "Ratings": ["rows", "shape", "mask"],
}


def parameters(function):
    for parameter in inspect.signature(function).parameters.values():
        has_default = parameter.default is not parameter.empty
        yield parameter.name + (f"={parameter.default!r}" if has_default else "")


def python_names():
    public = {name: getattr(trisect, name) for name in trisect.__all__ if name != "plot"}
    public |= {f"plot.{name}": getattr(trisect.plot, name) for name in trisect.plot.__all__}
    for name, value in sorted(public.items()):
        if inspect.isfunction(value) or name in ("Clique", "Situation"):
            yield f"python {name}({', '.join(parameters(value))})"
        else:
            yield f"python {name}"
        if isinstance(value, enum.EnumType):
            yield from (f"python {name}.{member.name} = {member.value}" for member in value)
        fields = (
            [each.name for each in dataclasses.fields(value)]
            if dataclasses.is_dataclass(value)
            else []
        )
        for attribute in [*fields, *getattr(value, "_fields", ()), *METHODS.get(name, ())]:
            assert attribute in fields or hasattr(value, attribute)
            yield f"python {name}.{attribute}"


def flags():
    for command in COMMANDS:
        names = [
            name
            for parameter in command.params
            for name in parameter.opts + parameter.secondary_opts
        ]
        yield from (f"command {command.name} {name}" for name in sorted(names))


def key_paths(value, path):
    if isinstance(value, list):
        for item in value:
            yield from key_paths(item, path + "[]")
    elif isinstance(value, dict) and path.rpartition(".")[2] not in BY_NAME:
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from key_paths(item, f"{path}.{key}")


def json_keys():
    table = trisect.example("middle-east")
    blocked = CASE | {"require": "t3", "veto": "p1"}
    gappy = trisect.Situation([[1, None], [1, None]])
    grouped = trisect.Situation([[1], [1]], attributes={"side": "ab"})
    parties = trisect.Situation([[1]] * 12, attributes={"party": "ab" * 6})
    seated = table.with_origin(trisect.Origin(weighs_seats=True))
    sheet = trisect.example("harbour")
    results = {
        "solve": [
            trisect.solve(table, **CASE, order=3, joint=True),
            trisect.solve(table, min_consistency=1, max_conflict=0),
            trisect.solve(table, **blocked),
            trisect.solve(gappy),
            trisect.solve(seated, clique="p1"),
        ],
        "strategies": [trisect.strategies(table)],
        "evaluate": [trisect.evaluate(table, "t2,t3", **blocked, joint=True)],
        "deal": [
            trisect.deal(table),
            trisect.deal(gappy),
            trisect.deal(
                sheet, offer={at.issue: at.option for at in trisect.deal(sheet).positions}
            ),
        ],
        "groups": [trisect.groups(trisect.Situation([[1, 1, 1, 0]] * 12 + [[1, -1, -1, 0]] * 12))],
        "frontier": [trisect.frontier(table)],
        "coalitions": [trisect.coalitions(table), trisect.coalitions(parties)],
        "power": [trisect.power(table)],
        "relations": [trisect.relations(table)],
        "sweep": [
            trisect.sweep(table, **CASE, jitter=0.1, trials=1),
            trisect.sweep(table, "mu=0,0.5", jitter=0.1, trials=1),
        ],
        "compare": [trisect.compare(table, **CASE, order=3)],
        "show": [
            trisect.show(table),
            trisect.show(grouped, by="side"),
            trisect.show(seated),
            trisect.show(sheet),
        ],
    }
    for name, documents in results.items():
        paths = {path for result in documents for path in key_paths(result.to_dict(), name)}
        yield from (f"json {path}" for path in sorted(paths))


def interface():
    return [*python_names(), *flags(), *json_keys()]


def pinned():
    return PINNED.read_text(encoding="utf-8").splitlines()


def subject(line):
    """A line without its parameters."""
    return line.partition("(")[0]


def unpinned():
    subjects = set(map(subject, pinned()))
    return [line for line in interface() if subject(line) not in subjects]


def test_no_pinned_name_is_gone():
    assert set(map(subject, pinned())) <= set(map(subject, interface()))


def test_every_public_name_is_pinned():
    assert unpinned() == []


@pytest.mark.parametrize("line", [line for line in pinned() if "(" in line], ids=subject)
def test_a_function_keeps_its_parameters_their_defaults_and_their_places(line):
    name, _, listed = line.removeprefix("python ").removesuffix(")").partition("(")
    function = attrgetter(name)(trisect)
    now = inspect.signature(function).parameters
    promised = [each for each in listed.split(", ") if each != "options"]
    assert set(promised) <= {*now, *parameters(function)}
    by_place = [each.name for each in now.values() if each.kind < each.KEYWORD_ONLY]
    assert [each.partition("=")[0] for each in promised[: len(by_place)]] == by_place


@pytest.mark.parametrize(
    "command", [each for each in COMMANDS if each.name != "example"], ids=lambda each: each.name
)
def test_each_flag_is_a_keyword_of_the_function_of_that_name(command):
    keywords = {name.partition("=")[0] for name in parameters(getattr(trisect, command.name))}
    assert {parameter.name for parameter in command.params} - keywords <= {
        "help_all",
        "all",
        "json",
        "output",
        "plot",
    }


STORED = trisect.Situation(
    [[1, Fraction(-2, 3), None], [0, -1, Fraction(1, 2)]],
    ["=Union", "weight"],
    ["Wages", "工时", "seats"],
    [Fraction(1, 3), 2.5],
    [5, 0, 0.1],
    agent_labels={"=Union": "The union"},
    issue_labels={"Wages": "Wages, gross"},
    attributes={"group": ["0", "1"]},
)


@pytest.mark.parametrize("name", ["table.csv", "table.xlsx", "table.json"])
def test_files_of_format_1_open_whole(name):
    assert trisect.read(HERE / "stored" / "1" / name) == STORED


@pytest.mark.parametrize("name", ["table.csv", "table.xlsx", "table.json"])
def test_files_of_format_2_keep_the_attributes_of_issues(name):
    attributes = {"year": ("2020", "", "2021"), "=topic": ("pay", "weight", "1")}
    expected = dataclasses.replace(STORED, issue_attributes=attributes)
    assert trisect.read(HERE / "stored" / "2" / name) == expected


@pytest.mark.parametrize("name", ["priorities.xlsx", "priorities.json"])
def test_files_of_format_2_keep_the_priorities(name):
    priorities = {"A": {"t1": "1/3", "t2": 0}, "=B": {"t1": "high", "t2": None}}
    expected = trisect.Situation([[1, 0], [-1, None]], ["A", "=B"], priorities=priorities)
    assert trisect.read(HERE / "stored" / "2" / name) == expected


if __name__ == "__main__":
    PINNED.write_text("\n".join([*pinned(), *unpinned(), ""]), encoding="utf-8")
