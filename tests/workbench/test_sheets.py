"""Score sheets in the workbench: the ways in, the editor, the terms of a deal, and downloads."""

import io
import json
import shlex
import shutil
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest

import trisect
from browsing import DEMANDS, SHEET
from tabs import TALKS
from trisect.table.scores import Pick, RedLine, WalkAway
from trisect.workbench.answers import PLACES

DRAFTS = Path(__file__).parents[1] / "stored" / "3" / "drafts"
RISE = {"issue": "Wage rise", "option": "3%"}


@pytest.fixture
def path(write):
    return write(SHEET, "talks.csv")


@pytest.fixture
def tab(start, path):
    tab = start(path)
    tab.get("/table")
    return tab


def option(tab, issue="Wage rise", name="3%"):
    return next(each for each in tab.table.scores.options[issue] if each.name == name)


def forms_from(tab):
    with zipfile.ZipFile(io.BytesIO(tab.get("/download/forms.zip").content)) as archive:
        return [(name, archive.read(name)) for name in archive.namelist()]


def test_a_sheet_opens_on_its_deal_and_has_only_the_tabs_that_make_sense(tab):
    page = tab.get("/")
    assert page.state("path") == "/deal"
    assert page.text_of("nav", "tabs") == "Fair deal How it was read The sheet"
    assert tab.answer("show").status == 200
    for place in {*PLACES, "priorities"} - {"package", "deal", "show"}:
        assert "needs ratings" in tab.get(f"/{place}").text, place
        assert tab.get(f"/download/{place}.json").status == 400


def test_a_blank_sheet_and_the_example_open(start):
    tab = start()
    page = tab.do("example", value="sheet")
    assert (page.state("path"), "The answer will appear here" in page.text) == ("/table", True)
    assert tab.do("example", value="harbour").state("path") == "/deal"
    assert tab.table == trisect.example("harbour")


def test_a_pasted_sheet_opens(start, path):
    tab = start()
    assert "A score sheet of 3" in tab.do("paste", cells=SHEET.replace(",", "\t")).text
    tab.do("open")
    assert tab.table == trisect.read(path)


def test_a_sheet_is_drafted_from_demands_or_from_the_open_table(start):
    tab = start(TALKS)
    assert tab.do("draft-sheet").state("path") == "/table"
    assert (tab.table.agents, tuple(tab.table.scores.options)) == (TALKS.agents, TALKS.issues)
    assert "Draft a score sheet" in tab.do("paste", cells=DEMANDS).text
    assert tab.do("draft-from-upload").state("path") == "/table"
    assert {each.name for each in tab.table.scores.options["Rent"]} == {"frozen", "indexed", "free"}
    assert len(tab.workbench.documents.drafts.live()) == 2


def test_drafting_a_sheet_is_not_urged_while_the_ratings_are_in_doubt(start):
    def is_urged(cells):
        elements = start().do("paste", cells=cells).elements
        [button] = [each for _, each in elements if each.get("data-action") == "draft-from-upload"]
        return button.get("class") == "primary"

    assert is_urged(DEMANDS)
    assert not is_urged("who,Tax,Rail,Bus\nAl,1,5,2\nBo,2,4,3\nCy,3,1,4\nDi,5,2,1\n")


def test_ratings_with_a_typo_are_not_taken_for_demands(start):
    page = start().do("paste", cells="who,a,b\nAl,for,neutral\nBo,against,fro\nCy,for,for\n")
    assert "marked word" in page.text
    assert "Draft a score sheet" not in page.text


def test_returned_forms_are_one_sheet_unless_their_agendas_differ(tab):
    whole, forms = tab.table, forms_from(tab)
    assert "A score sheet of 3" in tab.drop(*forms).text
    tab.do("open")
    assert (tab.table.scores, set(tab.table.agents)) == (whole.scores, set(whole.agents))
    tab.do("rename", kind="option", value="3.5%", **RISE)
    page = tab.drop(forms[0], *forms_from(tab)[1:])
    assert "Which of these" not in page.text
    assert "3.5%" in page.text


def test_each_figure_can_be_edited_saved_and_undone(tab, path):
    before = tab.table
    edits = [
        ("score", {"agent": "Union", "value": "-2.5", **RISE}),
        ("score", {"agent": "Ministry", "value": "Never", **RISE}),
        ("cost", {"value": "12", **RISE}),
        ("needs", {"value": "", **RISE}),
        ("excludes", {"value": "term=1 YEAR", **RISE}),
        ("weigh", {"kind": "agent", "agent": "Union", "value": "4"}),
        ("walk-away", {"agent": "Ministry", "value": "30%"}),
        ("walk-away", {"agent": "Union", "value": ""}),
        ("budget", {"value": "0"}),
        *(("add", {"kind": kind, "issue": "Term"}) for kind in ("agent", "issue", "option")),
    ]
    for action, fields in edits:
        assert tab.do(action, **fields).status == 200, action
    rise, scores = option(tab), tab.table.scores
    assert (rise.scores["Union"], rise.scores["Ministry"]) == (Fraction(-5, 2), RedLine.NEVER)
    assert (rise.cost, rise.needs, rise.excludes) == (12, (), (Pick("Term", "1 year"),))
    assert scores.walk_aways == {"Employers": WalkAway(4500), "Ministry": (Fraction(3, 10), True)}
    assert (scores.budget, tab.table.agent_weights[0], len(scores.options["Term"])) == (0, 4, 3)
    assert (tab.do("save").status, trisect.read(path)) == (200, tab.table)
    for _ in edits:
        tab.do("undo")
    assert tab.table == before


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("score", {"agent": "Union", "value": "lots"}, "must be points or 'never', not 'lots'"),
        ("score", {"agent": "Union", "value": "4o"}, "score of Union for “Wage rise: 3%”"),
        ("score", {"agent": "Nobody", "value": "4"}, "no party 'Nobody'"),
        ("cost", {"value": "never"}, "The cost of"),
        ("needs", {"value": "Term=9 years"}, "no option '9 years'"),
        ("needs", {"value": "Term"}, "ISSUE=OPTION"),
        ("walk-away", {"agent": "Union", "value": "120%"}, "0% to 100%"),
        ("weigh", {"kind": "agent", "agent": "Union", "value": "-1"}, "The weight of"),
        ("rename", {"kind": "option", "value": "2%"}, "Another option is called"),
        ("rename", {"kind": "issue", "value": "TERM"}, "Another issue is called"),
        ("rename", {"kind": "agent", "agent": "Union", "value": " "}, "needs a name"),
        ("rate", {"agent": "Union", "value": "1"}, "no such edit"),
    ],
)
def test_a_bad_value_is_explained_and_changes_nothing(tab, action, fields, message):
    before, page = tab.table, tab.do(action, **RISE | fields)
    assert (page.status, tab.table) == (400, before)
    assert message in page.text_of("div", "alert")


def test_rules_and_the_question_follow_a_new_name_and_forget_a_removed_one(tab):
    offer = ["Wage rise=2%", "Term=2 years"]
    tab.get("/table", settle="Term=2 years", offer=offer, walk_away="Union=7", essential="Union")
    tab.do("rename", kind="option", issue="Term", option="2 years", value="a=b; c")
    tab.do("rename", kind="issue", issue="Term", value="Length")
    tab.do("rename", kind="agent", agent="Union", value="Staff")
    assert option(tab).needs == (Pick("Length", "a=b; c"),)
    assert (option(tab).scores["Staff"], tab.table.scores.walk_aways["Staff"].value) == (3001, 4000)
    assert tab.address.count("Length%3Da%3Db%3B+c") == 2
    assert "walk_away=Staff%3D7&essential=Staff" in tab.address
    page = tab.do("remove", kind="option", issue="Length", option="a=b; c")
    assert (option(tab).needs, "settle" in tab.address) == ((), False)
    assert "and 1 rule about it" in page.html
    assert tab.do("remove", kind="option", issue="Length", option="1 year").status == 400
    tab.do("undo")
    assert option(tab).needs
    assert "settle" in tab.address
    tab.do("remove", kind="agent", agent="Staff")
    tab.do("remove", kind="issue", issue="Length")
    assert (tab.table.agents, tab.table.issues) == (("Employers", "Ministry"), ("Wage rise",))


def test_an_unfinished_sheet_outlives_its_server(tab, start, path):
    tab.do("add", kind="agent")
    tab.do("score", agent="Union", value="", **RISE)
    tab.workbench.close()
    assert start(path).table == tab.table


def test_a_stored_draft_of_a_sheet_opens(start, drafts, path):
    shutil.copytree(DRAFTS, drafts)
    tab = start()
    assert tab.do("resume", value="00112233445566ff").status == 200
    assert tab.table == trisect.read(path)


def test_the_page_its_command_and_its_downloads_have_the_same_terms(tab, run, path):
    asked = {
        "settle": "Term=2 years",
        "offer": ["Wage rise=2%", "Term=1 year"],
        "walk_away": ["Union=3000", "Ministry=90%"],
        "holdouts": "1",
        "essential": "Union",
        "budget": "50",
    }
    page, expected = tab.answer("deal", **asked), trisect.deal(path, **asked).to_dict()
    assert page.status == 200
    assert run(*shlex.split(page.command)[1:], "--json").json == expected
    assert json.loads(tab.get("/download/deal.json", **asked).content) == expected
    for reader, name in ({"for_": "Union"}, "for-Union"), ({"shared": True}, "shared"):
        file = tab.get("/download/deal.html", **asked, **reader)
        assert file.content.decode() == trisect.report(path, **asked, **reader).html
        assert f"talks-{name}.html" in file.headers["Content-Disposition"]


def test_an_ordinary_table_takes_terms_too(start):
    offer = [f"{issue}=for" for issue in TALKS.issues]
    page = start(TALKS).answer("deal", veto="State", walk_away="Firm=50%", offer=offer)
    assert page.status == 200
    assert all(text in page.text for text in ("With a veto: State", "The offer", "Walk-away"))
