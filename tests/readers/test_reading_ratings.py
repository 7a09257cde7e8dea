"""Ratings as they are written, and the shapes of tables."""

from fractions import Fraction

import pytest

import trisect
from reader_helpers import table
from trisect import InputError

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def column(cells, **options):
    rows = [["agent", "x"], *([f"A{number}", cell] for number, cell in enumerate(cells))]
    return [row[0] for row in trisect.read(rows, **options).ratings.rows()]


@pytest.mark.parametrize(
    "written",
    [
        "+|0|-|",
        "+1|0.0|−1|?",
        "1,0|-0|–1|NA",
        "＋|0|—|n/a",
        "YES|Abstain|No|Don’t know",
        "y|neutral|n|N/A",
        "for|abstention|against|absent",
        "Support|Neutral|Oppose|no opinion",
        "yea|0|nay|Not Voting",
        "TRUE|0|FALSE|null",
        "ja|Enthaltung|nein|weiß nicht",
        "Eens|Geen van beide|Oneens|weet niet",
        "pour|neutre|contre|ne sait pas",
        "Sí|abstención|en contra|no sé",
        "赞成|弃权|反对|不知道",
    ],
)
def test_for_neutral_against_and_missing(written):
    assert column(written.split("|")) == [1, 0, -1, None]


@pytest.mark.parametrize(
    "written",
    [
        "Strongly agree|Agree|Somewhat agree|Neither agree nor disagree|Somewhat disagree|Disagree"
        "|Strongly disagree",
        "Stimme voll und ganz zu|Stimme zu|Stimme eher zu|Teils/teils|Stimme eher nicht zu"
        "|Stimme nicht zu|Stimme überhaupt nicht zu",
        "Helemaal mee eens|Mee eens|Enigszins mee eens|Niet eens, niet oneens|Enigszins mee oneens"
        "|Mee oneens|Helemaal mee oneens",
        "Tout à fait d’accord|D'accord|Plutôt d'accord|Ni d'accord, ni pas d'accord"
        "|Plutôt pas d'accord|Pas d'accord|Pas du tout d'accord",
        "Totalmente de acuerdo|De acuerdo|Algo de acuerdo|Ni de acuerdo ni en desacuerdo"
        "|Algo en desacuerdo|En desacuerdo|Totalmente en desacuerdo",
        "非常同意|同意|有点同意|一般|有点不同意|不同意|非常不同意",
    ],
)
def test_agreement_wording(written):
    seven = written.split("|")
    assert column(seven) == [1, 1, 1, 0, -1, -1, -1]
    assert column(seven, graded=7) == [step * THIRD for step in range(3, -4, -1)]
    for five in ([0, 1, 3, 5, 6], [0, 2, 3, 4, 6], [1, 2, 3, 4, 5]):
        assert column([seven[at] for at in five], graded=5) == [1, HALF, 0, -HALF, -1]
    with pytest.raises(InputError, match="--graded 7"):
        column(seven, graded=5)


@pytest.mark.parametrize(
    ("written", "options", "expected"),
    [
        ("1|2|3.0|9|?", {"codes": "1=for,2=neutral,3=against,9=missing"}, [1, 0, -1, None, None]),
        ("1|0", {"codes": {1: "for", 0: -1}}, [1, -1]),
        ("yes|Maybe|no", {"codes": "maybe=neutral"}, [1, 0, -1]),
        ("1|-", {"codes": "-=missing"}, [1, None]),
        ("1|-", {"codes": ["-=against"]}, [1, -1]),
        ("1|2|3|4,5|5|NA", {"scale": "1:5"}, [-1, -HALF, 0, Fraction(3, 4), 1, None]),
        ("1|5|99", {"scale": (5, 1), "codes": "99=missing"}, [1, -1, None]),
        ("(0.7, 0.2)|0.1;0.9", {"orthopair": 1}, [HALF, Fraction(-4, 5)]),
        ("<0.8,0.6>|(0,1)", {"orthopair": 2}, [Fraction(7, 25), -1]),
        ("5 - Strongly agree|Disagree (2)", {"graded": 5}, [1, -HALF]),
    ],
)
def test_flags_give_meanings(written, options, expected):
    assert column(written.split("|"), **options) == expected


@pytest.mark.parametrize(
    ("written", "options", "message"),
    [
        ("1|2|3", {}, "'2' is not a rating.*--codes.*--ignore"),
        ("2|9", {}, "no column holds ratings"),
        ("1|0.5", {}, "--scale.*--weight-column"),
        ("for|fro|agianst", {}, "Did you mean 'for'.*Also unknown: 'agianst'"),
        ("no|call back on Tuesday", {}, "'call back on Tuesday' is not a rating.*--ignore"),
        ("1|8", {"codes": "1=for"}, "'8' is not a rating.*--codes VALUE=MEANING"),
        ("1|-", {}, "--codes=-=missing or --codes=-=against"),
        ("1|-1", {"codes": "1=for"}, "'-1' is not a rating"),
        ("1|6", {"scale": "1:5"}, "'6' is not on the --scale"),
        ("(0.8, 0.6)", {"orthopair": 1}, "more than 1"),
        ("1", {"codes": "1=fer"}, "'fer' is not for"),
        ("1", {"codes": "1=for,1.0=against"}, "two meanings"),
        ("1", {"codes": "1"}, "entries such as"),
        ("1", {"scale": "3:3"}, "different ends"),
        ("1", {"graded": 6}, "5 or 7"),
        ("1", {"graded": 5, "scale": "1:5"}, "together"),
        ("1", {"orthopair": 10**9}, "between 1 and"),
    ],
)
def test_nothing_is_guessed(written, options, message):
    with pytest.raises(InputError, match=message):
        column(written.split("|"), **options)


def test_warnings_and_notes():
    assert "--codes 1=for,0=against" in table("agent,x|A,1|B,0").origin.notes[0]
    assert table("agent,x|A,1|B,0", codes="1=for,0=neutral").origin.notes == ()
    assert "folded" in table("agent,x|A,strongly agree").origin.notes[0]
    result = trisect.solve(table("agent,x|A,agree|B,agree", graded=5))
    assert [found.optimal.degree for found in result.findings] == [Fraction(3, 4), 0]
    assert "graded" in result.notes[0]


@pytest.mark.parametrize(
    ("text", "options", "agents", "issues"),
    [
        ("A,1,0|B,-1,1", {}, "A B", "t1 t2"),
        ("who,1,2|A,1,0|B,-1,1", {"codes": "2=neutral"}, "A B", "1 2"),
        ("A,0,1|B,-1,1", {"header": False}, "A B", "t1 t2"),
        ("who,yes,no|A,1,0|B,-1,1", {"header": True}, "A B", "yes no"),
        ("x,z|1,0|-1,1", {}, "1 2", "x z"),
        ("1,0|-1,1", {}, "1 2", "t1 t2"),
        ("party,x|L,1|L,0|R,-1|R,1", {}, "1 2 3 4", "x"),
        ("id,who,x|7,A,1|8,B,0", {"name_column": "who"}, "A B", "x"),
        ("who,x|A,1|B,0", {"name_column": "none"}, "1 2", "x"),
        ("who,x,x,y|A,1,0,|B,1,-1,", {}, "A B", "x x_(2) y"),
        ("who,x,y|A,1,1|B,-1,7", {"ignore": "y"}, "A B", "x"),
        ("who,ok,x,y|A,yes,Strongly agree,Neutral|B,hm,Disagree,NA", {}, "A B", "x y"),
        (
            "issue,date,A,B|x,May,1,0|x,June,-1,1",
            {"transpose": True, "name_column": "issue"},
            "A B",
            "x x_(2)",
        ),
        ("who,seats,x|A,1,1|B,0,-1", {"weight_column": "none"}, "A B", "seats x"),
        ("weight,who,x|3,A,1|2,B,-1", {}, "A B", "x"),
        ("who,x|A,1|B,", {}, "A B", "x"),
    ],
)
def test_shapes(text, options, agents, issues):
    read = table(text, **options)
    assert read.agents == tuple(agents.split())
    assert read.issues == tuple(name.replace("_", " ") for name in issues.split())


def test_seats_attributes_and_where():
    read = table("who,Seats,bloc,x|A,30,Left,1|B,20,Right,-1|C,5,LEFT,0")
    assert read.agent_weights == [30, 20, 5]
    assert trisect.Clique(read, where="BLOC=Left").members == ("A", "C")
    assert trisect.Clique(read, ["A", "B"], where={"bloc": ["Left", "Right"]}).members == ("A", "B")
    with pytest.raises(InputError, match="Closest: 'Left'"):
        trisect.Clique(read, where="bloc=Lefft")


def test_transposing_swaps_the_weights():
    turned = table("issue,A,weight,B|x,1,5,-1|seats,3,,2|y,,7,0", transpose=True)
    assert turned == table("agent,weight,x,y|A,3,1,|B,2,-1,0|weight,,5,7")


def test_a_long_table():
    text = "vote,who,what,bloc,seats,day|yes,Ann,x,L,3,1|no,Bob,x,R,2,1|,ann,y,L,3,2|1,Ann,x,L,,3"
    read = table(text, long="who,what,vote")
    assert read == table("agent,weight,bloc,x,y|Ann,3,L,1,|Bob,2,R,-1,")
    assert read.origin.set_aside == ("day",)
    assert table("p,t,r|a,x,1|A,x,-1", long="p,t,r").agents == ("a", "A")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("p,t,r|A,x,1|B,x,0|A,x,-1", {"long": "p,t,r"}, "row 4.*'A' rates 'x' as '-1'.*row 2"),
        ("p,t,r|A,x,1|,x,0", {"long": "p,t,r"}, "row 3.*name is missing"),
        ("p,t,r,weight|A,x,1,2|A,y,0,3", {"long": "p,t,r"}, "two weights"),
        ("p,t,r|A,x,1", {"long": "p,t"}, "three columns"),
        ("p,t,r|A,x,1|A,z,0|B,x,1|B,z,-1", {}, "--long"),
        ("who,seats,x|A,1,1|B,1,-1", {}, "--weight-column"),
        ("who,x|A,1|,0|B,1", {}, "name is missing"),
        ("issue,A,A|x,1,0", {"transpose": True}, "also in column 2"),
        ("A,B,1,0|C,D,1,x", {"header": False}, "--ignore column4"),
        ("who,x|A,1", {"ignore": "z"}, "no column 'z'"),
    ],
)
def test_a_doubtful_shape_is_refused(text, options, message):
    with pytest.raises(InputError, match=message):
        table(text, **options)


def test_show_tells_what_was_understood(run, write):
    path = write("Nom;Équipe;x\nA;L;oui\nB;R;?\n".encode("cp1252"))
    text = run("show", path).prose
    for part in (
        "2 agents × 1 issue",
        "cp1252",
        "For: 'oui'",
        "Missing: '?'",
        "Attributes: Équipe",
    ):
        assert part in text
