"""Dropped files, and the drop-downs that make a messy one readable with no flags."""

import io
import tempfile
import zipfile

import pytest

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


def test_files_that_are_no_export_are_refused(start):
    screen = start().drop(("a.csv", PLAIN), ("a.csv", PLAIN))
    assert "no export of votes" in screen.text
    assert_names_no_folder(screen)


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
    assert '<td class="refused">yse</td>' in screen.html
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
    meanings = {"2": "0", "3": "-1", "8": "missing", "9": "missing"}
    assert words(meanings).keys() <= drop_downs(tab.drop(path)).keys()
    tab.choose({"transpose": "true", **words(meanings)})
    tab.choose({f"column:{number}": "attribute" for number in range(3, 9)})
    assert opened(tab) == trisect.read(path, transpose=True, codes={"1": "for", **meanings})


def test_the_advice_of_a_refusal_is_one_click(start, write):
    tab, path = start(), write("who,a,b\nAl,yes,no\nAl,no,no\nBo,no,yes\n")
    links = [each.get("href", "") for _, each in tab.drop(path).elements]
    tab.get(next(link for link in links if "name_column" in link))
    assert opened(tab) == trisect.read(path, name_column="none")


@pytest.mark.parametrize("field", [*OF_A_READING, "column:2", "column:99", "word:yes"])
def test_a_bad_choice_gives_a_message(start, field):
    tab = start()
    tab.drop(("a.csv", PLAIN))
    screen = tab.address
    assert tab.get(screen, **{field: "nonsense"}).status == 400
    for value in ("0", "9", '="\0', "true"):
        assert_names_no_folder(tab.get(screen, **{field: value}))
