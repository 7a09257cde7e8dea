"""Dropped files, and the drop-downs that make a messy one readable with no flags."""

import io
import tempfile
import zipfile
from itertools import pairwise

import pytest
import xlsxwriter

import trisect
from tabs import TALKS
from trisect.readers import limits
from trisect.workbench import uploads
from trisect.workbench.fields import OF_A_READING

PLAIN = b"who,a,b\nX,yes,no\nY,no,no\n"
WORDING = """who,Town,Tax,Rail
Al,Ely,Love it,"Meh, fine"
Bo,Rye,Hate it,Love it
Cy,Ely,"Meh, fine",Hate it
"""
NUMBERS = "who,Age,Tax,Rail\nAl,34,1,5\nBo,51,2,4\nCy,29,3,1\nDi,60,5,2\nEd,45,4,3\n"
TYPO = "who,Tax,Rail\nAl,yes,no\nBo,no,yse\nCy,yes,yes\n"


def opened(tab):
    page = tab.do("open")
    assert page.status == 200, page.text[:600]
    return tab.table


def words(meanings):
    return {f"word:{word}": meaning for word, meaning in meanings.items()}


def drop_downs(page):
    """What each shows."""
    shown, name = {}, None
    for tag, attributes in page.elements:
        if tag == "select":
            name = attributes.get("name")
            shown[name] = ""
        elif tag == "option" and "selected" in attributes:
            shown[name] = attributes.get("value")
    return shown


def roles(page):
    return {name: role for name, role in drop_downs(page).items() if name.startswith("column:")}


def take(tab, page, part):
    """Follow the link whose address has this part."""
    links = [each.get("href", "") for _, each in page.elements]
    return tab.get(next(link for link in links if part in link))


def refused_cell(page):
    """The name and the text of the marked field."""
    _, field = next(b for a, b in pairwise(page.elements) if a[1].get("class") == "refused")
    return field["name"], field["value"]


def assert_names_no_folder(*pages):
    for page in pages:
        assert f"{tempfile.gettempdir()}/trisect-".encode() not in page.content


def test_pasted_cells_are_read_and_kept_as_a_draft(start, drafts):
    tab = start()
    assert tab.do("paste", cells=" \n").status == 400
    tab.do("paste", cells=PLAIN.decode().replace(",", "\t"))
    assert opened(tab) == trisect.read(io.BytesIO(PLAIN))
    assert len(list(drafts.glob("*.draft"))) == 1


@pytest.mark.parametrize(
    "name",
    [
        "../../up.csv",
        "C:\\talks\\a.csv",
        "..",
        "-",
        "опрос.csv",
        "<i>x.csv",
        "a" * 300,
        "example:nba",
    ],
)
def test_a_name_is_only_a_title(start, tmp_path, monkeypatch, name):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    tab = start()
    screen = tab.drop((name, PLAIN))
    [stored] = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert stored.parents[2] == tmp_path
    assert opened(tab) == trisect.read(io.BytesIO(PLAIN))
    assert "<i>x" not in screen.html + tab.get("/").html
    assert tab.get("/download/table.csv").headers["Content-Disposition"].startswith("attachment")


@pytest.mark.parametrize(
    "content", [b"", b"\0\1\2", b"%PDF-1.4", b"PK\3\4cut", b"\x1f\x8bcut", b"{", b"a\n", b'a,b\n"x']
)
def test_a_bad_file_gives_a_message_and_keeps_the_open_table(start, content):
    tab = start(TALKS)
    screen = tab.drop(("bad.csv", content))
    assert "bad.csv:" in screen.text or "bad.csv," in screen.text
    assert_names_no_folder(screen)
    assert (tab.do("open").status, tab.table) == (400, TALKS)


def test_too_many_bytes_or_files_are_refused(start, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 2000)
    monkeypatch.setattr(uploads, "MOST_FILES", 3)
    tab = start()
    for page in (
        tab.drop(("a.csv", PLAIN * 100)),
        tab.drop(*[("a.csv", PLAIN)] * 5),
        tab.do("paste", cells="x" * 3000),
    ):
        assert page.status == 413
        assert uploads.TOO_LARGE in page.text


def test_an_archive_that_unpacks_beyond_the_limit_is_not_unpacked(start, monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("table.csv", PLAIN * 1000)
    monkeypatch.setattr(limits, "MAX_BYTES", 5000)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    assert "more than the limit" in start().drop(("table.zip", packed.getvalue())).text


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_of_files_that_are_no_export_one_is_chosen(start, tmp_path, kind):
    tab, tables = start(), {"plain": trisect.read(io.BytesIO(PLAIN)), "talks": TALKS}
    for name, table in tables.items():
        trisect.write_table(table, tmp_path / f"{name}.{kind}")
    screen = tab.drop(*tmp_path.glob(f"*.{kind}"))
    assert "Which of these 2 files is the table?" in screen.text
    assert_names_no_folder(screen)
    assert tab.do("open").status == 400
    take(tab, screen, "file=talks")
    assert opened(tab) == TALKS


@pytest.mark.parametrize("mark", [" (1)", "(2)", " copy 2", " - Copy (2)"])
@pytest.mark.parametrize("marked", ["comments", "participants-votes"])
def test_the_mark_of_a_second_download_does_not_break_an_export(start, data, marked, mark):
    tab, folder = start(), data / "polis/15-per-hour-seattle"
    names = {each: each.name.replace(marked, marked + mark) for each in folder.iterdir()}
    tab.drop(*((name, each.read_bytes()) for each, name in names.items()))
    assert opened(tab) == trisect.read(folder)


@pytest.mark.parametrize("folder", ["polis/15-per-hour-seattle", "voteview", "bundestag"])
def test_the_files_of_an_export_are_read_together(start, data, folder):
    tab = start()
    screen = tab.drop(*(data / folder).iterdir())
    assert opened(tab) == trisect.read(data / folder)
    assert_names_no_folder(screen, tab.get("/"), tab.get("/download/table.json"))


def test_no_refusal_or_download_names_the_folder_of_an_upload(start, tmp_path):
    table = trisect.Situation([[1, -1], [-1, 1]], priorities={"p1": ["high", 1]})
    trisect.write_table(table, tmp_path / "talks.xlsx")
    tab = start()
    tab.drop(tmp_path / "talks.xlsx")
    assert opened(tab) == table
    refusal = tab.answer("deal")
    assert "talks.xlsx, sheet 'priorities'" in refusal.text
    downloads = [tab.get(f"/download/{name}") for name in ("report.html", "package.json")]
    assert_names_no_folder(refusal, *downloads)


def test_an_upload_does_not_replace_a_table_that_its_tab_has_not_seen(start):
    tab = start(TALKS)
    tab.drop(("a.csv", PLAIN))
    tab.another().do("add")
    assert (tab.do("open").status, len(tab.table.agents)) == (409, 4)
    assert opened(tab).agents == ("X", "Y")


def test_other_json_is_refused_without_a_flag(start):
    screen = start().drop(("a.json", b'{"a": {"b": 1}}'))
    assert "Export the table as CSV or xlsx" in screen.text
    assert "--" not in screen.text


def test_only_the_import_screens_own_buttons_open_an_upload(start):
    tab = start(TALKS)
    tab.drop(("a.csv", PLAIN))
    assert tab.do("undo").status == 400
    assert tab.table == TALKS


def test_unknown_wording(start, write):
    tab, path = start(), write(WORDING)
    meanings = {"Love it": "1", "Meh, fine": "0", "Hate it": "-1"}
    shown = drop_downs(tab.drop(path))
    assert shown["column:1"] == "names"
    for word, meaning in words(meanings).items():
        assert shown[word] == ""
        shown = drop_downs(tab.choose({word: meaning}))
    assert [shown[f"column:{n}"] for n in (2, 3, 4)] == ["attribute", "issue", "issue"]
    assert opened(tab) == trisect.read(path, codes=meanings)


@pytest.mark.parametrize("order", [1, -1])
def test_numbers_from_one_to_five(start, write, order):
    tab, path = start(), write(NUMBERS)
    meanings = {"1": "-1", "2": "-0.5", "3": "0", "4": "0.5", "5": "1"}
    screen = tab.drop(path)
    for word, meaning in list(words(meanings).items())[::order]:
        assert word in drop_downs(screen)
        screen = tab.choose({word: meaning})
    assert opened(tab) == trisect.read(path, scale="1:5")


def test_a_typo_is_shown_in_its_place_and_given_a_meaning(start, write):
    tab = start()
    screen = tab.drop(write(TYPO))
    assert refused_cell(screen) == ("cell:3:3", "yse")
    assert "table.csv, row 3, column 'Rail'" in screen.text
    tab.choose({"word:yse": "1"})
    assert opened(tab) == trisect.read(write(TYPO.replace("yse", "yes")))


def test_a_word_with_a_line_break_can_be_given_a_meaning(start, write):
    tab = start()
    tab.drop(write(TYPO.replace("yse", '"if we\nmust"')))
    tab.choose({"word:if we\nmust": "1"})
    assert opened(tab) == trisect.read(write(TYPO.replace("yse", "yes")))


def test_two_spellings_of_a_word_are_one_drop_down(start, write):
    tab, path = start(), write("who,a,b\nX,yes,No\nY,no,YES\n")
    shown = drop_downs(tab.drop(path))
    assert sum(name.startswith("word:") for name in shown) == 2
    tab.choose(words({"No": "1", "yes": "-1"}))
    assert opened(tab) == trisect.read(path, codes="no=for,yes=against")


ROLES = "code,who,size,a,b\nk1,Al,3,yes,no\nk2,Bo,2,no,no\nk3,Cy,5,no,yes\n"


@pytest.mark.parametrize(
    ("choices", "options"),
    [
        ({"column:2": "names"}, {"name_column": "who"}),
        ({"column:3": "names", "column:2": "names"}, {"name_column": "who"}),
        ({"column:1": "attribute"}, {"name_column": "none"}),
        ({"column:3": "weights"}, {"weight_column": "size"}),
        ({"column:4": "attribute"}, {"ignore": "a"}),
        ({"ignore": "a", "column:4": "issue"}, {}),
    ],
)
def test_a_column_gets_another_role(start, write, choices, options):
    tab, path = start(), write(ROLES)
    tab.drop(path)
    tab.choose(choices)
    assert opened(tab) == trisect.read(path, **options)


def test_a_column_is_found_among_headers_that_are_numbers(start, write):
    tab, path = start(), write("who,4,3,2\nX,yes,no,no\nY,no,no,yes\n")
    tab.drop(path)
    tab.choose({"column:2": "attribute"})
    assert opened(tab).issues == ("3", "2")


@pytest.mark.parametrize(
    ("name", "choices", "options"),
    [
        ("carpentries-survey.csv", {"column:13": "attribute"}, {"columns": "14..19"}),
        ("carpentries-survey.csv", {"word:Neutral": "missing"}, {"codes": "Neutral=missing"}),
        (
            "carpentries-survey.csv",
            {"word:Neutral": "1", "word:Agree": "0.5"},
            {"columns": "13..19", "codes": "Neutral=for,Agree=0.5"},
        ),
        ("star-wars-survey.csv", {"column:2": "issue"}, {"columns": "2,16..29"}),
        (
            "star-wars-survey.csv",
            {"word:Unfamiliar (N/A)": "0"},
            {"codes": "Unfamiliar (N/A)=neutral"},
        ),
        (
            "house-votes-84.data",
            {"word:?": "0", "column:17": "attribute"},
            {"codes": "?=neutral", "ignore": "17"},
        ),
        (
            "polis/15-per-hour-seattle/participants-votes.csv",
            {"word:0": "missing"},
            {"codes": "0=missing"},
        ),
    ],
)
def test_a_real_table_with_a_changed_word_or_role(start, data, write, name, choices, options):
    tab, path = start(), write((data / name).read_bytes())
    tab.drop(path)
    tab.choose(choices)
    assert opened(tab) == trisect.read(path, **options)


def test_the_votes_of_the_united_nations(start, data, write):
    lines = (data / "ungaVoting_003.csv").read_bytes().splitlines(keepends=True)
    tab, path = start(), write(b"".join(lines[::40]))
    meanings = {"1": "1", "2": "0", "3": "-1", "8": "missing", "9": "missing"}
    assert words(meanings).keys() <= drop_downs(tab.drop(path)).keys()
    tab.choose({"transpose": "true", **words(meanings)})
    assert opened(tab) == trisect.read(path, transpose=True, codes=meanings)


def test_the_advice_of_a_refusal_is_one_click(start, write):
    tab, path = start(), write("who,a,b\nAl,yes,no\nAl,no,no\nBo,no,yes\n")
    take(tab, tab.drop(path), "name_column")
    assert opened(tab) == trisect.read(path, name_column="none")


def test_advice_overrules_an_earlier_choice_for_its_column(start, write):
    tab, path = start(), write(ROLES.replace("k2,Bo", "k2,Al"))
    tab.drop(path)
    take(tab, tab.choose({"column:2": "names"}), "name_column")
    assert opened(tab) == trisect.read(path, name_column="none")

    path = write("who,Town,a,b\nAl,Ely,yes,no\nBo,Rye,no,no\nCy,Ely,no,yes\n")
    tab.drop(path)
    take(tab, tab.choose({"column:2": "issue"}), "ignore")
    assert opened(tab) == trisect.read(path)


@pytest.mark.parametrize(
    ("text", "cell", "wrong", "right"),
    [
        ("who,weight,a\nAl,{},yes\nBo,2,no\n", "2:2", "3o", "30"),
        ("who,a,b\nweight,2,{}\nAl,no,yes\nBo,no,no\n", "2:3", "3o", "30"),
        ("Talks\n\nwho,a,b\nAl,yes,no\n{},no,no\nCy,no,no\n", "5:1", "", "Bo"),
        ("who,a,b\nAl,yes,no\n{},no,no\nCy,no,no\n", "3:1", "Al", "Bo"),
        ("Al,yes,{}\nBo,no,no\nCy,no,yes\n", "1:3", "yse", "yes"),
        ("who,a,b\nAl,yes,{}\nBo,no,no\n", "2:3", "-", ""),
    ],
)
def test_a_refused_cell_is_corrected_in_place(start, write, text, cell, wrong, right):
    tab = start()
    screen = tab.drop(write(text.format(wrong)))
    assert refused_cell(screen) == (f"cell:{cell}", wrong)
    assert [word for word, shown in drop_downs(screen).items() if word == "word:2"] == []
    assert "Your corrections" in tab.choose({f"cell:{cell}": right}).text
    assert opened(tab) == trisect.read(write(text.format(right)))
    assert tab.table.origin.reads_from is None


def test_a_cell_of_the_header_is_corrected_in_place(start, write):
    tab, text = start(), "issue,Al,{}\nTax,yes,no\nRail,no,no\n"
    tab.drop(write(text.format("Al")))
    assert refused_cell(tab.choose({"transpose": "true"})) == ("cell:1:3", "Al")
    tab.choose({"cell:1:3": "Bo"})
    assert opened(tab).agents == ("Al", "Bo")

    assert 'name="cell:1:3" value=""' in tab.drop(write(text.format(""))).html
    tab.choose({"cell:1:3": "Bo"})
    assert opened(tab).issues == ("Al", "Bo")


def test_a_typo_alone_in_its_column_is_offered_as_an_issue(start, write):
    tab, text = start(), "who,a,b\nAl,yes,yse\nBo,no,\n"
    take(tab, tab.drop(write(text)), "codes")
    tab.choose({"word:yse": "-1"})
    assert opened(tab) == trisect.read(write(text.replace("yse", "no")))


def test_no_point_of_an_unknown_scale_is_preset_and_the_scale_is_offered(start, write):
    tab, path = start(), write(NUMBERS)
    shown = drop_downs(tab.drop(path))
    assert [shown[f"word:{number}"] for number in range(1, 6)] == [""] * 5
    screen = tab.choose(words({"2": "0", "3": "0", "4": "-1"}))
    assert drop_downs(tab.choose({"word:5": "-1"}))["word:1"] == ""
    assert tab.do("open").status == 400
    take(tab, screen, "scale")
    assert opened(tab) == trisect.read(path, scale="1:5")


def test_only_what_is_unknown_is_shown_as_not_known(start, write):
    assert drop_downs(start().drop(write("who,a,b\nAl,yes,-\nBo,no,no\n")))["word:-"] == ""
    shown = drop_downs(start().drop(write("who,a,b\nAl,1,9\nBo,-1,1\nCy,0,-1\n")))
    assert (shown["word:9"], shown["word:1"]) == ("", "1")


def test_a_word_changes_no_role_and_neither_does_a_refusal(start, data, write):
    tab, content = start(), (data / "star-wars-survey.csv").read_bytes()
    before = roles(tab.drop(write(content)))
    screen = tab.drop(write(content.replace(b"Very favorably", b"Grand", 1)))
    assert roles(screen) == before
    marked = [name for name, shown in drop_downs(screen).items() if not shown]
    assert [name for name in marked if name.startswith("word:")] == ["word:Grand"]
    assert roles(tab.choose({"word:Grand": "1"})) == before
    assert opened(tab) == trisect.read(write(content))


def test_a_refused_survey_shows_the_roles_that_it_will_have(start, write):
    text = (
        "StartDate,Finished,ResponseId,Q1,Q2\nStart Date,Finished,Response ID,Tax?,Rail?\n"
        + ",".join(f'"{{""ImportId"":""{each}""}}"' for each in ("s", "f", "r", "QID1", "QID2"))
        + "\n2024-01-01,1,R1,1,2\n2024-01-02,1,R2,2,1\n2024-01-03,0,R3,2,2\n"
    )
    tab = start()
    shown = drop_downs(tab.drop(write(text)))
    assert [name for name in shown if name.startswith("word:")] == ["word:1", "word:2"]
    tab.choose(words({"1": "1", "2": "-1"}))
    assert opened(tab) == trisect.read(write(text), codes="1=for,2=against")

    tab.drop(write("red,blue,green\n2,-1,0\n-2,1,1\n1,2,-2\n"))
    tab.choose(words({"-2": "-1", "-1": "-1", "0": "0", "1": "1", "2": "1"}))
    assert opened(tab).issues == ("red", "blue", "green")


def test_a_layout_that_fixes_the_roles_has_no_drop_downs_for_them(start, data, write):
    tab, folder = start(), data / "polis/15-per-hour-seattle"
    assert roles(tab.drop(*folder.iterdir())) == {}
    tab.choose({"column:2": "names"})
    assert opened(tab) == trisect.read(folder)

    text = "who,what,vote\nAl,Tax,yes\nAl,Rail,no\nBo,Tax,no\nBo,Rail,noo\n"
    tab.drop(write(text))
    screen = tab.choose({"long": "who,what,vote"})
    assert roles(screen) == roles(tab.choose({"word:noo": "-1"})) == {}
    assert opened(tab) == trisect.read(write(text.replace("noo", "no")), long="who,what,vote")


def test_choices_do_not_carry_to_another_sheet(start, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "two.xlsx") as book:
        for name in ("First", "Second"):
            sheet = book.add_worksheet(name)
            for number, line in enumerate(PLAIN.decode().splitlines()):
                sheet.write_row(number, 0, line.split(","))
    tab = start()
    tab.drop(tmp_path / "two.xlsx")
    tab.choose({"column:2": "attribute", "cell:2:1": "Z"})
    assert "do not hold for this one" in tab.choose({"sheet": "Second"}).text
    assert opened(tab) == trisect.read(io.BytesIO(PLAIN))


@pytest.mark.parametrize(
    "field", [*OF_A_READING, "column:2", "column:99", "word:yes", "cell:2:2", "cell:x", "file"]
)
def test_a_bad_choice_gives_a_message(start, field):
    tab = start()
    tab.drop(("a.csv", PLAIN))
    screen = tab.address
    assert tab.get(screen, **{field: "nonsense"}).status == 400
    for value in ("0", "9", '="\0', "true"):
        assert_names_no_folder(tab.get(screen, **{field: value}))
