"""The table of options, and all that comes from it."""

import inspect
import pydoc
import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from pathlib import Path

import numpy as np
import pandas
import polars
import pytest

import trisect
from trisect import InputError
from trisect.base.errors import mention, options_as_flags
from trisect.base.option import options_of, typed_text
from trisect.cli.commands import COMMANDS
from trisect.questions.core.options import THRESHOLDS, Options

DOCS = Path(__file__).parents[2] / "docs"
NEEDED = {"evaluate": {"strategy": "t1"}, "compare": {"order": 2}}
ANALYSES = ["solve", "strategies", "evaluate", "frontier", "coalitions", "relations", "sweep"]
ANALYSES += ["compare", "power", "show"]


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}


@pytest.mark.parametrize("name", [*ANALYSES, "read", "report"])
def test_help_shows_every_keyword_with_its_default_and_meaning(name):
    function = getattr(trisect, name)
    text = pydoc.plain(pydoc.render_doc(function))
    assert "transpose" in keywords(function)
    for keyword, default in keywords(function).items():
        assert f"{keyword}={default!r}" in text
        assert re.search(rf"^    {keyword}\n        \w+", text, re.MULTILINE)


@pytest.mark.parametrize("name", ANALYSES)
def test_none_and_the_default_shown_are_the_default(name):
    function, needed = getattr(trisect, name), NEEDED.get(name, {})

    def answer(**options):
        return function("example:middle-east", **options | needed).to_dict() | {"notes": []}

    defaults = keywords(function)
    assert answer(**dict.fromkeys(defaults)) == answer(**defaults) == answer()


@pytest.mark.parametrize("keyword", ["oversized", "exhaustive", "transpose", "header"])
@pytest.mark.parametrize("value", ["no", "False", "", 2, [False], np.array([True, False])])
def test_a_switch_takes_only_true_or_false(keyword, value, write):
    with pytest.raises(InputError, match=f"`{keyword}` must be True or False") as raised:
        trisect.coalitions(write("agent,a\nA,1\nB,1\n"), **{keyword: value})
    assert raised.value.option == keyword


def test_a_numpy_boolean_is_a_switch():
    assert trisect.coalitions("example:middle-east", oversized=np.True_).oversized is True


@pytest.mark.parametrize(
    ("keyword", "value", "flag"),
    [
        ("min_consistency", 2, "--min-consistency (--lambda)"),
        ("order", 99, "--order"),
        ("clique", "nobody", "--clique"),
        ("where", "party", "--where"),
        ("veto", "nobody", "--veto"),
        ("missing", "maybe", "--missing"),
    ],
)
def test_a_message_names_the_keyword_in_python_and_the_flag_in_a_shell(keyword, value, flag, run):
    with pytest.raises(InputError, match=f"`{keyword}`") as raised:
        trisect.solve("example:nba", **{keyword: value})
    assert "--" not in str(raised.value)
    assert raised.value.option == keyword
    assert flag in run("solve", "example:nba", flag.split()[0], value).refusal


def test_a_command_on_one_thread_leaves_the_others_their_keywords():
    with options_as_flags(), ThreadPoolExecutor(1) as pool:
        assert (mention("order"), pool.submit(mention, "order").result()) == ("--order", "`order`")


@pytest.mark.parametrize("array", [np.array, pandas.Series, polars.Series, iter])
def test_an_array_goes_wherever_a_list_does(array):
    table = trisect.Situation([[1, 0], [1, -1], [-1, 1]], attributes={"side": "LMR"})

    def answer(form):
        return trisect.sweep(
            table,
            {"mu": form([0.1, 0.6])},
            where={"side": form(["L", "M"])},
            conflict_bands=form([0.1, 0.2]),
        ).to_dict()

    assert answer(array) == answer(list)
    assert [each.order for each in trisect.frontier(table, orders=array([2])).points] == [2]


def test_a_series_goes_wherever_a_mapping_does():
    table = trisect.Situation([[1], [-1]], attributes={"side": "LR"})
    assert trisect.solve(table, where=pandas.Series({"side": "R"})).clique.members == ("p2",)


@pytest.mark.parametrize("name", ANALYSES)
@pytest.mark.parametrize("value", [object(), 1.5j, {"x": object()}, [[None]], b"x", 7.5])
def test_a_wrong_value_of_any_keyword_is_an_input_error(name, value, write):
    path, function = write("agent,t1,t2\nA,1,0\nB,1,-1\n"), getattr(trisect, name)
    shared = () if name == "solve" else keywords(trisect.solve)
    for keyword in keywords(function).keys() - {"time_limit", "quota", *shared}:
        with pytest.raises(InputError):
            function(path, **NEEDED.get(name, {}) | {keyword: value})


def test_a_measure_that_was_not_asked_for_is_an_input_error():
    with pytest.raises(InputError, match="no findings by non-consistency"):
        trisect.solve("example:nba", measure="consistency").under("non-consistency")


def command_of(table, **options):
    html = trisect.report(table, **options).html
    return shlex.split(unescape(re.search('<pre id="command">(.*?)</pre>', html)[1]))[2:-2]


def test_the_command_of_a_report_names_no_source_that_gives_another_table():
    table = trisect.example("middle-east")
    assert command_of(table) == ["example:middle-east"]
    assert command_of(table.with_weights(issue_weights=[9, 1, 1, 1, 1])) == ["TABLE"]


def test_the_command_of_a_report_reads_the_table_as_it_was_read(write, run, monkeypatch):
    path = write("issue,A,B,C\nx,1,2,1\ny,1,1,2\n")
    monkeypatch.chdir(path.parent)
    table = trisect.read(path, transpose=True, codes={1: 1, 2: -1})
    options = {"clique": {"B", "A"}, "oppose_margin": -0.1}
    remade = run("solve", *command_of(table, **options), "--json").json
    assert remade == trisect.solve(table, **options).to_dict()


def test_the_manual_names_every_flag_and_no_other():
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    prose = re.sub(r"```sh.*?```", "", manual, flags=re.DOTALL)
    flags = {
        flag
        for command in COMMANDS
        for parameter in command.params
        for flag in parameter.opts + parameter.secondary_opts
        if flag.startswith("--")
    }
    assert set(re.findall(r"--[a-z][a-z-]*", prose)) - {"--help", "--version"} == flags


def test_the_manual_gives_the_defaults_and_aliases_of_the_table():
    manual = (DOCS / "commands.md").read_text(encoding="utf-8")
    for option in options_of(Options).values():
        if option.name in THRESHOLDS or option.default:
            flag = option.name.replace("_", "-")
            row = re.search(rf"^\| `--{flag}[ `].*", manual, re.MULTILINE)[0]
            _, _, alias, default, *_ = (cell.strip(" `") for cell in row.split("|"))
            assert alias == "".join(option.aliases)
            assert option.default is None or default == typed_text(option.default)
