"""A reading is sure, or says so: doubts, advice by evidence, and refusals that blame rightly."""

import shlex
from pathlib import Path

import pytest

import trisect

FAULTS = Path(__file__).parents[1] / "faults"
SENTENCES = ["Build a dam on the river", "Widen the road to the coast", "Close the old town hall"]
UNIONS = ["Union of Dock Workers", "Friends of the River"]


def outline(shown):
    """Agents, issues, and the ratings for, neutral and against."""
    signs = [(r > 0) - (r < 0) for row in shown["ratings"] for r in row if r is not None]
    return len(shown["agents"]), len(shown["issues"]), *map(signs.count, (1, 0, -1))


@pytest.fixture
def show(run, write):
    """``show --json`` of a fault's command, or of rows that are parted by bars."""

    def show(source, *more):
        text, _, flags = source.partition(" --")
        path = write(text.replace("|", "\n") + "\n") if "|" in text else FAULTS / text
        return run("show", path, *shlex.split(f"--{flags}" if flags else ""), *more, "--json")

    return show


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("bills-in-rows.csv", (3, 4, 6, 0, 5)),
        ("parties-in-columns-no-names.csv --scale=-2:2", (3, 5, 7, 2, 6)),
        ("spread-and-salience.csv --scale 0:10", (3, 2, 3, 1, 2)),
        ("consent-beside-three-points.csv", (4, 2, 5, 1, 2)),
        (f"nr,tekst,A,B|1,{SENTENCES[0]},ja,nee|2,{SENTENCES[1]},ja,ja", (2, 2, 3, 0, 1)),
        ("no,P1,P2|s1,2,-1|s2,1,2|s3,0,1|s4,-1,0|s5,-2,-2 --scale=-2:2", (2, 5, 4, 2, 4)),
        ("id,q1,q2,q3,Lohko|a,1,5,4,3|b,5,2,3,1|c,2,4,5,4 --scale 1:5", (3, 3, 5, 1, 3)),
        (
            "id,Adult,x,y|a,Yes,Agree,Agree|b,Yes,Disagree,Agree|c,Yes,Agree,|d,Yes,,Agree",
            (4, 2, 5, 0, 1),
        ),
        ("party,x,y,z|A,agree,disagree,|B,agree,agree,agre", (2, 3, 4, 0, 1)),
        ("party,x,y|A,1,0|B,0,1", (2, 2, 2, 0, 2)),
        ("party,tax,sd_tax,Rail,Rail (SD)|A,8,1,2,3|B,1,2,9,1 --scale 0:10", (2, 2, 2, 0, 2)),
        ("party,eu_pos,eu_sd,tax_pos,tax_sd|A,8,1,2,3|B,1,2,9,1 --scale 0:10", (2, 2, 2, 0, 2)),
        ("party,tax,tax_min,tax_max,rail|A,8,1,9,3|B,1,2,9,7 --scale 0:10", (2, 2, 2, 0, 2)),
        ("who,Q1,Q2,Q1Time,Q2Time|A,5,1,2,3|B,1,2,4,1 --scale 1:5", (2, 2, 1, 0, 3)),
        ("who,x,y,z,overall|A,5,1,2,2.67|B,1,2,4,2.33 --scale 1:5", (2, 3, 2, 0, 4)),
        ("who,x1,x2,cluster_3,cluster_4|A,5,1,3,4|B,1,4,1,3 --scale 1:5", (2, 2, 2, 0, 2)),
        ("who,q1,q2,q3,token|A,5,1,4,|B,1,4,2, --scale 1:5", (2, 3, 3, 0, 3)),
        (
            "who,w,x,y,z,v,u,kmeans,sex|"
            + "|".join(f"r{at},5,5,5,5,5,5,{at % 3 + 1},{at % 2 + 1}" for at in range(15))
            + " --scale 1:5",
            (15, 6, 90, 0, 0),
        ),
        (
            "who,x,y,z,kmeans|"
            + "|".join(f"r{at},5,{at % 5 + 1},5,{at % 3 + 1}" for at in range(15))
            + " --scale 1:5",
            (15, 3, 36, 3, 6),
        ),
        (
            "who,q1,q2,r1,r2,r3|A,5,1,1,2,3|B,4,4,3,1,2|C,2,5,2,3,1|D,1,1,1,3,2 --scale 1:5",
            (4, 2, 4, 0, 4),
        ),
        (
            "who,w,x,y,Accepte de participer|A,y,y,n,y|B,n,y,n,y|C,y,n,y,y|D,y,n,n,y",
            (4, 3, 6, 0, 6),
        ),
        (f"Name,Ash,Elm,Fir|{SENTENCES[0]},y,n,y|{SENTENCES[1]},y,y,n", (3, 2, 4, 0, 2)),
        (f"Nr,A,B,C,Betreff|a,y,n,y,{SENTENCES[0]}|b,y,y,n,{SENTENCES[1]}", (3, 2, 4, 0, 2)),
        ("Motie,A,B,C|Dam,voor,tegen,voor|Weg,voor,voor,tegen", (3, 2, 4, 0, 2)),
        ("Policy,A,B,C|Dam,y,n,y|Road,y,y,n", (3, 2, 4, 0, 2)),
        ("Vote,A,B,C|RC1,y,n,y|RC2,y,y,n", (3, 2, 4, 0, 2)),
        (",red,blue|0,y,n|1,n,n|2,y,y|3,y,n", (2, 4, 4, 0, 4)),
        (
            "no,P1,P2,P3,P4,P5|a,2,1,-1,2,1|b,1,2,-2,-1,-2|c,-1,-2,2,1,2|d,-2,-1,1,-2,-1"
            " --scale=-2:2",
            (5, 4, 10, 0, 10),
        ),
    ],
)
def test_the_other_reading_is_offered(show, source, expected):
    doubts = show(source).json["doubts"]
    assert 1 <= len(doubts) <= 3
    assert outline(show(source, *doubts[0]["flags"]).json) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("long-hint-swapped.csv", (3, 4, 6, 1, 5)),
        ("cluster-on-scale.csv --scale 1:5", (4, 4, 8, 1, 7)),
        ("delphi-with-tick-boxes.csv --scale 1:9", (4, 2, 6, 1, 1)),
        ("scorecard-with-vacancy.csv", (3, 3, 5, 0, 3)),
        (
            "caseId,judgeName,x|" + "|".join(f"{c},{j},y" for c in "abc" for j in "DE"),
            (2, 3, 6, 0, 0),
        ),
        ("onderwerp,fractie,stem|a,D,y|a,E,n|b,D,y|b,E,y|c,D,n|c,E,y", (2, 3, 4, 0, 2)),
        ("item,rater,x|a,1,5|a,7,1|b,1,4|b,7,2|c,1,3|c,7,5 --scale 1:5", (2, 3, 3, 1, 2)),
        ("who,x,y,Is a nurse|a,9,2,0|b,7,5,1|c,1,8,1 --scale 1:9", (3, 2, 3, 1, 2)),
        ("who,x,y|A,y,n|B,n,n|C,y,y|Ayes,2,1|Noes,1,2", (3, 2, 3, 0, 3)),
        ("who,x,y|A,y,n|B,n,y|C,y,y|Ayes,2,2|Noes,1,1", (3, 2, 4, 0, 2)),
        ("who,nr,x,y|a,3,1,5|b,4,5,2|c,5,2,4|d,6,3,1 --scale 1:5", (4, 2, 3, 1, 4)),
    ],
)
def test_the_advice_gives_the_right_table(show, source, expected):
    assert outline(show(source, *show(source).advice).json) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("country-and-language-codes.csv", (5, 2, 5, 0, 5)),
        ("surveymonkey-rankings.csv", (5, 2, 6, 0, 3)),
        ("who,x,a,b,c,d|A,y,1,2,3,|B,n,,1,2,3|C,y,3,,1,2|D,y,2,3,,1", (4, 1, 3, 0, 1)),
        ("id,Land,x|a,FI,Yes|b,NO,No|c,FI,Yes", (3, 1, 2, 0, 1)),
    ],
)
def test_a_stray_word_or_a_ranking_is_no_issue(show, source, expected):
    assert outline(show(source).json) == expected


@pytest.mark.parametrize(
    ("source", "meanings", "expected"),
    [
        (
            "consent-and-unknown-answers.csv",
            {"Urgent": 1, "Can wait": 0, "Not needed": -1},
            (5, 3, 6, 5, 4),
        ),
        (
            "ward-blamed-not-answers.csv",
            {"1_no_way": -1, "2_hardly": -1, "3_in_between": 0, "4_rather_so": 1, "5_very_much": 1},
            (5, 2, 5, 1, 4),
        ),
        (
            "id,room,x,y|a,1,top,flop|b,7,flop,top|c,9,top,top",
            {"top": 1, "flop": -1},
            (3, 2, 4, 0, 2),
        ),
    ],
)
def test_a_refusal_blames_the_unknown_answers(show, source, meanings, expected):
    refusal = show(source).refusal
    assert all(f"'{word}'" in refusal for word in meanings)
    assert not any(name in refusal for name in ("Ward", "room", "Consent"))
    codes = ",".join(f"{word}={meaning}" for word, meaning in meanings.items())
    assert outline(show(source, "--codes", codes).json) == expected


@pytest.mark.parametrize(
    ("source", "parts"),
    [
        ("long-codes-many-columns.csv", ["--long judgeName,caseId,joined", "'joined'", "--codes"]),
        ("who,x,y|A,yes,no|B,perhaps,no|C,no,yes|,2,1", ["'perhaps'", "--skip-last 1"]),
        ("who,age,x,y|A,1,1,0|B,34,perhaps,1|C,51,0,1", ["'perhaps'", "--ignore age"]),
    ],
)
def test_two_faults_are_told_at_once(show, source, parts):
    refused = show(source)
    assert [part for part in parts if part not in refused.refusal] == []
    assert "Try:" not in refused.err


def test_where_nothing_tells_agents_from_issues_both_ways_are_given(show):
    refused = show("a,b,c|v1,D,y|v1,E,n|v2,D,y|v2,E,y|v3,D,n|v3,E,y")
    assert refused.advice == ["--long", "a,b,c"]
    assert "--long b,a,c" in refused.refusal


def test_demands_are_doubted_and_not_called_a_long_table(show):
    shown = show("demands.csv").json
    [doubt] = shown["doubts"]
    assert (outline(shown), doubt["flags"]) == ((4, 1, 2, 0, 2), [])
    assert "trisect sheet" in doubt["about"]
    assert "trisect sheet" in show("party,Wage,Hours|A,4%,36h|B,2%,38h").refusal


def test_a_scale_is_offered_and_never_advised(write):
    with pytest.raises(trisect.InputError) as refused:
        trisect.read(write("who,x,y\na,1,5\nb,4,1\nc,2,3\nd,5,2\ne,3,4\n"))
    assert [doubt.flags for doubt in refused.value.doubts] == [["--scale", "1:5"]]
    assert (refused.value.advice, refused.value.cell) == ({}, (2, 3))


def test_a_slip_in_the_first_row_does_not_make_it_the_header(show):
    assert "row 1, column 3: 'agianst'" in show("Red,for,agianst,for|Blue,for,for,against").refusal


@pytest.mark.parametrize(
    "source",
    [
        "party,Tax,Rail|Left,for,neutral|Right,against,neutral|Mid,for,neutral|Far,for,neutral",
        "party,t1,t2,t3,Budget|A,1,0,-1,1|B,-1,1,1,0",
        f"name,x,y,Remarks|A,yes,no,{SENTENCES[0]}|B,no,no,{SENTENCES[1]}",
        f"party,motto,x,y|A,{SENTENCES[0]},yes,no|B,{SENTENCES[1]},no,no",
        f"Stakeholder,x,y|{UNIONS[0]},yes,no|{UNIONS[1]},no,no",
        f"Name,x,y|{UNIONS[0]},yes,no|{UNIONS[1]},no,no",
        "party,Education,Income,Tax|A,1,-1,0|B,-1,1,1",
        "party,Tax,Tax cuts,Rail,Rail fares|A,y,n,y,y|B,n,n,y,n",
        "Rent cap,Car ban|yes,no|no,no|yes,yes",
        "party,Site,Funding,Toll|City,north,bonds,yes|County,south,tax,no|State,north,tax,no",
        "q1,q2,q3|1,5,4|5,2,3|2,4,5|4,1,2 --scale 1:5",
        "land,year,x,y|SE,2020,yes,no|SE,2021,no,no|FI,2020,yes,yes|FI,2021,no,yes",
    ],
)
def test_a_plain_file_raises_no_doubt(show, source):
    assert show(source).json["doubts"] == []


@pytest.mark.parametrize(
    ("name", "is_guessed"),
    [
        *(("netherlands-2025.csv", False), ("voteview", False), ("dieppe-2018.pb", False)),
        *(("polis/brexit-consensus", False), ("bundestag", False), ("house-votes-84.data", True)),
        *(("star-wars-survey.csv", True), ("carpentries-survey.csv", True)),
    ],
)
def test_real_files_raise_no_doubt_and_a_guessed_one_is_shown(data, name, is_guessed):
    origin = trisect.read(data / name).origin
    assert (origin.doubts, bool(origin.read_as)) == ((), is_guessed)


@pytest.mark.parametrize("command", ["solve", "deal", "coalitions", "power", "relations", "sweep"])
def test_each_answer_shows_a_guessed_table_and_its_doubt(run, command):
    answer = run(command, FAULTS / "bills-in-rows.csv")
    assert "Read as 4 agents (B-1, …) × 3 issues (Ash Aa, …)." in answer.prose
    assert "\nOr: The rows may be the issues" in f"\n{answer.err}"


def test_show_gives_each_doubt_once_on_a_line_of_its_own(run):
    shown = run("show", FAULTS / "bills-in-rows.csv")
    [line] = (line for line in (shown.out + shown.err).splitlines() if line.startswith("Or: "))
    assert line.endswith("--transpose --label-column 'Summary (EN)'")


def test_a_form_that_was_filled_in_once_for_each_issue_is_doubted(show):
    votes = [(who, motion) for who in ("Ann", "Bo", "Cy") for motion in SENTENCES]
    rows = (f"2025-01-0{day},{who},{motion},Yes" for day, (who, motion) in enumerate(votes, 1))
    form = "|".join(["Timestamp,Councillor,Motion,Vote", *rows])
    [doubt] = show(form).json["doubts"]
    assert outline(show(form, *doubt["flags"]).json) == (3, 3, 9, 0, 0)


def test_taking_no_part_in_a_french_vote_is_a_gap(show):
    votes = "nom,A,B|Ana,Pour,Contre|Luc,N'a pas pris part au vote,Pour"
    assert outline(show(votes).json) == (2, 2, 2, 0, 1)
