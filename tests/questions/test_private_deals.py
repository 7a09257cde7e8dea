"""Nothing that ``--for`` or ``--shared`` writes has another party's figure."""

import json
import re
import zipfile

import pytest

import trisect

# Each of Firm's and City's figures is a number that nothing else on a page has.
SHEET = """issue,option,cost,Union,Firm,City
weight,,,3,7717,7727
walk-away,,,40,8101,8111
budget,,35,,,
Wage,2%,20,0,6007,6011
,3%,30,30,5003,5009
,4%,40,55,never,4001
Term,1 year,0,45,3001,3011
,2 years,5,10,3907,3911
"""
TOTALS = ["8910", "8920", "8004", "8020", "9914", "9922", "9008", "9022", "8201"]
FIGURES = "|".join([*re.findall("[0-9]{4}", SHEET), *TOTALS])
TELLTALES = rf"(?<![\d.#-])({FIGURES})(?!\d)"
TERMS = "--walk-away", "Firm=8201", "--essential", "City", "--offer", "Wage=4%,Term=1 year"


def text_of(path):
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            parts = (name for name in archive.namelist() if "theme" not in name)
            return " ".join(archive.read(name).decode() for name in parts)
    return path.read_text()


def all_that_is_written(run, path, tmp_path, *flags):
    runs = [run("deal", path, *flags, "--all"), run("deal", path, *flags, "--json")]
    files = [tmp_path / f"out.{extension}" for extension in ("csv", "xlsx", "md", "json", "tex")]
    runs += [run("deal", path, *flags, "-o", file) for file in files]
    runs.append(run("deal", path, *flags, "--plot", tmp_path / "out.svg"))
    runs.append(run("report", path, *flags, "-o", tmp_path / "out.html", "--json"))
    assert [each.status for each in runs] == [0] * len(runs)
    texts = [text_of(file) for file in (*files, tmp_path / "out.html")]
    texts.append(str(re.findall(r"<text[^>]*>[^<]*|<!--.*?-->", text_of(tmp_path / "out.svg"))))
    texts += [each.out + each.err for each in runs]
    return [text.replace(",", "").replace(str(tmp_path), "") for text in texts]


@pytest.mark.parametrize("more", [(), ("--walk-away", "City=99999"), ("--settle", "Wage=4%")])
@pytest.mark.parametrize("audience", [("--for", "union"), ("--shared",)])
def test_no_output_has_a_figure_of_another_party(run, write, tmp_path, audience, more):
    for text in all_that_is_written(run, write(SHEET), tmp_path, *TERMS, *more, *audience):
        assert not re.search(TELLTALES, text)
        assert not re.search("Firm|City|99999|red line", text)


def test_the_mediators_outputs_do_have_those_figures(run, write, tmp_path):
    texts = all_that_is_written(run, write(SHEET), tmp_path, *TERMS)
    assert sum(bool(re.search(TELLTALES, text)) for text in texts) >= len(texts) - 2


def test_a_party_sees_the_deal_and_its_own_figures(write):
    whole, own = (trisect.deal(write(SHEET), for_=party) for party in (None, "Union"))
    assert (own.positions, own.passes, own.members) == (whole.positions, True, whole.members[:1])
    document = own.to_dict()
    empty = ("notes", "deals", "nash", "runners_up", "offer", "improvement", "conflict", "left_out")
    assert document.keys() == whole.to_dict().keys()
    assert not any(document[key] for key in empty)
    assert own.table.scores is None
    assert trisect.deal(write(SHEET), shared=True).members == ()


def test_a_private_page_of_ratings_has_neither_the_majority_nor_another_question(run, tmp_path):
    flags = "example:middle-east", "--veto", "Egypt", "--for", "Israel"
    document = run("report", *flags, "-o", tmp_path / "own.html", "--json").json
    assert {each["majority"] for each in document["positions"] + document["members"]} == {None}
    assert [each["gets"] + each["gives_up"] for each in document["members"]] == [[]]
    page = (tmp_path / "own.html").read_text() + json.dumps(document)
    assert (page.count("<article"), "Egypt" in page) == (1, False)
    assert "only the deal" in run("report", *flags, "--sections", "solve").refusal


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (("--for", "Nobody"), "no agent 'Nobody'"),
        (("--for", "Union", "--shared"), "cannot be used together"),
        (("--for", "City", "--clique", "Union,Firm"), "no member"),
    ],
)
def test_a_doubtful_reader_is_refused(run, write, flags, reason):
    assert reason in run("deal", write(SHEET), *flags).refusal
