"""Choosing the columns of a survey, and the advice where that takes a flag."""

import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import trisect
from reader_helpers import table
from trisect import InputError

FAULTS = Path(__file__).parents[1] / "faults"
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def outline(shown):
    """Agents, issues, and the ratings for, neutral and against."""
    signs = [(r > 0) - (r < 0) for row in shown["ratings"] for r in row if r is not None]
    return len(shown["agents"]), len(shown["issues"]), *map(signs.count, (1, 0, -1))


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("scale-and-demographics.csv --scale 1:5 --columns q1..q3", (6, 3, 11, 0, 7)),
        ("qualtrics-multiselect.csv --scale 1:5", (4, 2, 8, 0, 0)),
        ("forms-traditional-chinese.csv", (3, 2, 5, 0, 1)),
        ("long-header.csv", (5, 2, 7, 0, 3)),
        ("free-text-with-no.csv", (5, 2, 7, 0, 3)),
        ("two-header-rows.csv", (5, 3, 9, 0, 6)),
        ("code-row-and-totals.csv --header-rows 2 --skip-last 2", (5, 3, 8, 0, 5)),
        ("few-items-many-numbers.csv --columns 's*_rating' --scale 1:9", (5, 2, 9, 0, 1)),
        ("mixed-scales.csv --scale 2=1:5", (5, 2, 8, 1, 1)),
        (
            "parties-in-columns.csv --scale 1:4 --transpose --label-column description "
            "--issues-where year=2022",
            (4, 3, 8, 0, 4),
        ),
        (
            "long-with-issue-attributes.csv --long judge,case,vote --issues-where term=2021",
            (2, 2, 3, 0, 1),
        ),
    ],
)
def test_the_faults(run, command, expected):
    name, *flags = shlex.split(command)
    assert outline(run("show", FAULTS / name, *flags, "--json").json) == expected


@pytest.mark.parametrize(
    ("command", "parts"),
    [
        (
            "scale-and-demographics.csv --scale 1:5",
            ["'gender', 'region' and 'cluster' may", "--ignore gender"],
        ),
        ("qualtrics-multiselect.csv --scale 1:5", ["'Q3'", "several choices"]),
        ("mixed-scales.csv", ["--scale", "=LOW:HIGH"]),
        ("facts-and-opinions.csv", ["look like answers", "'Yes, very rude'", "--codes"]),
        ("parties-in-columns.csv --scale 1:4", ["--transpose --label-column description"]),
        ("long-with-issue-attributes.csv", ["--long judge,case,vote"]),
    ],
)
def test_a_note_says_what_else_the_file_may_mean(run, command, parts):
    name, *flags = shlex.split(command)
    notes = " ".join(run("show", FAULTS / name, *flags, "--json").json["notes"])
    assert [part for part in parts if part not in notes] == []


def test_answers_with_commas_can_be_given_meanings():
    codes = "Yes, very rude=for,Yes, somewhat rude=0.5,No, not at all rude=against"
    read = trisect.read(FAULTS / "facts-and-opinions.csv", codes=codes)
    assert read.ratings.rows()[:2] == [[1, -1], [HALF, HALF]]


LONG_NAME = "How many \"years\", all in all, have you been a member of 'our' society? $HOME"


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        ((FAULTS / "code-row-and-totals.csv").read_text(), [], "--header-rows 2 --skip-last 2"),
        (
            (FAULTS / "few-items-many-numbers.csv").read_text(),
            ["--scale", "1:9"],
            "--ignore sex,s2_box___1..s2_box___3,complete",
        ),
        ("who,age,x,y\nA,1,1,0\nB,34,-1,1\nC,51,0,1\n", [], "--ignore age"),
        (f"who;{LONG_NAME};x;it's\nA;1;1;0\nB;34;-1;7\nC;51;0;8\n", [], "--ignore 2,it's"),
        ("p,t,r\nA,x,1\nA,z,0\nB,x,1\nB,z,-1\n", [], "--long p,t,r"),
        ("bill,member,vote\nx,A,y\nx,B,n\nz,A,y\nz,B,y\nw,A,n\n", [], "--long member,bill,vote"),
        ("rcid,A,B\n3,1,0\n4,1,1\n4,-1,1\n", [], "--transpose"),
        ("who,x,y\nA,1,0\nB,1,1\nB,-1,1\n", [], "--name-column none"),
        ("who,x,y\nA,1,0\nB,1,1\n,1,1\n", [], "--skip-last 1"),
        ("who,x,y,n\nA,1,0,1\nB,1,1,5\nB,-1,1,6\n", [], "--ignore n --name-column none"),
        ("k,text,A\nq,Tax,1\nr,Rail,0\n", ["--label-column", "text"], "--transpose"),
        ("who,x\nA,agree\nB,strongly agree\nC,tend to agree\n", ["--graded", "5"], "--graded 7"),
    ],
)
def test_advice_works_when_pasted(run, write, content, flags, expected):
    path = write(content)
    refused = run("show", path, *flags)
    assert refused.advice == expected.split()
    assert run("show", path, *flags, *refused.advice).status == 0


@pytest.mark.parametrize("cells", ["yes|no|maybe|yes|depends|no", "1|2|3|4|5|6|7|8|9|1|0"])
def test_no_meaning_is_guessed_and_all_that_is_unknown_is_listed(run, write, cells):
    rows = "".join(f"A{at},{cell}\n" for at, cell in enumerate(cells.split("|")))
    refused = run("show", write(f"who,x\n{rows}"))
    assert "Try:" not in refused.err
    assert "=neutral" not in refused.refusal
    for cell in set(cells.split("|")) - {"yes", "no", "1", "0"}:
        assert f"'{cell}'" in refused.refusal


WIDE = "who,q1,q2,q10,Grid [a],Grid [b],7,etc...|A,1,1,1,1,1,1,1"


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ("q1..q10", "q1|q2|q10"),
        ("4..3", "q2|q10"),
        ("Q?", "q1|q2"),
        (["Grid [*]", "2"], "q1|Grid [a]|Grid [b]"),
        ("7", "7"),
        ("7..etc...", "7|etc..."),
    ],
)
def test_columns_by_name_number_range_and_pattern(columns, expected):
    assert table(WIDE, columns=columns).issues == tuple(expected.split("|"))
    assert tuple(table(WIDE, ignore=columns).attributes) == tuple(expected.split("|"))


@pytest.mark.parametrize("columns", ["z*", "q1..z", "99"])
def test_columns_that_are_not_there(columns):
    with pytest.raises(InputError, match="there is no column"):
        table(WIDE, columns=columns)


def test_each_column_on_its_own_scale():
    text = "who,a,b,c,d|A,5,5,agree,yes|B,2,10,strongly disagree,no"
    for scale in (["a=1:5", "b=0:10"], {"a": (1, 5), "b": "0:10"}):
        read = table(text, scale=scale, graded=5, columns="a..d")
        assert read.ratings.rows() == [[1, 0, HALF, 1], [-HALF, 1, -1, -1]]
    assert table("who,a,b|A,5,5", scale=["1:5", "b=0:10"]).ratings.rows() == [[1, 0]]
    coarse = trisect.read(read, coarse=True)
    assert coarse.ratings.rows() == [[1, 0, 1, 1], [-1, 1, -1, -1]]


def test_each_column_on_its_own_wording():
    text = (
        "who,five,seven,support,fine|A,agree,agree,Support,mostly agree"
        "|B,strongly agree,somewhat agree,Strongly oppose,strongly agree"
        "|C,neutral,strongly disagree,Oppose,completely agree"
    )
    assert table(text, graded="auto").ratings.rows() == [
        [HALF, 2 * THIRD, HALF, THIRD],
        [1, THIRD, -1, 2 * THIRD],
        [0, -1, -HALF, 1],
    ]


def test_known_words_but_not_numbers_count_beside_codes():
    read = table("who,x,flag|A,often,TRUE|B,no,FALSE", codes="often=for")
    assert (read.issues, read.ratings.rows()) == (("x",), [[1], [-1]])
    with pytest.raises(InputError, match="'0' is not a rating"):
        table("who,x|A,often|B,0", codes="often=for")


def test_a_decimal_comma_is_no_list_of_choices(write):
    for text in ("who;a;b\nA;1,2;3\nB;2;4\n", 'who,a,b\nA,"1,5",3\nB,2,4\n'):
        assert trisect.read(write(text), scale="1:5").issues == ("a", "b")


def test_two_header_rows_name_the_items():
    read = trisect.read(FAULTS / "two-header-rows.csv")
    assert read.issues == ("Open on Sundays", "Raise the fee", "Hire a coach")
    assert set(read.issue_attributes["question"]) == {"Should the club do the following?"}
    single = table("Respondent ID,Email,Tax?,Rail?|,,Response,Response|1,,yes,no|2,,no,no")
    assert single.issues == ("Tax?", "Rail?")


def test_rows_are_skipped_as_they_are_seen():
    read = table("a,1,1|,,|b,0,0|who,x,y|A,1,-1|sum,1,-1", skip_rows=3, skip_last=1)
    assert (read.agents, read.issues) == (("A",), ("x", "y"))
    with pytest.raises(InputError, match="no row"):
        table("who,x|A,1", skip_rows=1, skip_last=1)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_texts_and_attributes_of_issues_survive_saving(run, tmp_path, suffix):
    source, saved = FAULTS / "long-with-issue-attributes.csv", tmp_path / f"saved{suffix}"
    run("show", source, "--long", "judge,case,vote", "--label-column", "title", "-o", saved)
    read = trisect.read(saved)
    assert read == trisect.read(source, long="judge,case,vote", label_column="title")
    assert read.issue_labels["c2"] == "Ash v Yew"
    assert trisect.read(saved, issues_where={"term": 2020}).issues == ("c1",)


def test_weights_may_name_the_issues_that_were_dropped(write):
    read = table("bill,date,A|x,2020-01-02,1|y,2021-03-04,0", transpose=True)
    weights = write("x,3\ny,5\n")
    shown = trisect.show(read, issues_where="year=2021", issue_weights=weights)
    assert (shown.table.issues, shown.table.issue_weights) == (("y",), [5])


def test_show_explains_every_column(run):
    path = FAULTS / "long-header.csv"
    columns = run("show", path, "--json").json["columns"]
    assert [each["role"] for each in columns] == ["attribute", "attribute", "issue", "issue"]
    assert columns[1]["values"] == ["1", "5", "3", "4"]
    shown = run("show", path).prose
    assert "Taken as issue: ratings Column Name Values 3 Build a shed Yes; No" in shown


def test_the_star_wars_survey(run, data):
    flags = ["--columns", "Han Solo..Yoda", "--json"]
    shown = run("show", data / "star-wars-survey.csv", *flags).json
    assert outline(shown) == (1186, 14, 7735, 1647, 1295)


def test_the_votes_of_the_united_nations_by_year_and_topic(data):
    codes = "1=for,2=neutral,3=against,8=missing,9=missing"
    where = {"year": 2000, "hr": True}
    read = trisect.read(
        data / "ungaVoting_003.csv", transpose=True, codes=codes, issues_where=where
    )
    assert {date[:4] for date in read.issue_attributes["date"]} == {"2000"}
    assert set(read.issue_attributes["hr"]) == {"TRUE"}


def test_coded_votes_are_not_given_up_for_a_few_flags(run, data):
    refused = run("show", data / "ungaVoting_003.csv")
    assert "Try:" not in refused.err
    assert "--transpose" in refused.refusal


@pytest.mark.parametrize("title", ["Club survey\n\n", "Exported:,2024-01-05\nRows:,5\n"])
def test_two_header_rows_below_a_title(write, title):
    clean = FAULTS / "two-header-rows.csv"
    assert trisect.read(write(title + clean.read_text())) == trisect.read(clean)


def test_codes_of_states_and_marks_of_topics_raise_no_doubt(run, write):
    path = write(
        "vote,USA,SOM,rights,arms\nv1,1,3,TRUE,FALSE\nv2,3,2,FALSE,TRUE\nv3,1,1,TRUE,TRUE\n"
    )
    notes = run("show", path, "--transpose", "--codes", "1=for,2=neutral,3=against").err
    assert notes == "Note: Not read as ratings: 'rights' and 'arms'.\n"
