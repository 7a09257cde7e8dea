"""Publishers' files that were once misread, each with others of its kind."""

from pathlib import Path

import pytest

import trisect

FAULTS = Path(__file__).parents[1] / "faults"
SCALE = {"scale": "1:5"}


def text_of(name, *changes):
    text = (FAULTS / name).read_text(encoding="utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def summary(table):
    cells = [cell for row in table.ratings.rows() for cell in row if cell is not None]
    sides = [(cell > 0) - (cell < 0) for cell in cells]
    counts = "/".join(str(sides.count(side)) for side in (1, 0, -1))
    return f"{len(table.agents)} × {len(table.issues)}; {counts}"


# The file, its options, its right result, and the changes of text that make others of its kind.
KINDS = [
    (
        "qualtrics-display-order.csv",
        SCALE,
        "4 × 3; 6/1/5",
        [("Q1_DO_", "order"), ("QID1_DO", "FL_4_DO"), ("Q1_1", "WHAT_TO_DO")],
    ),
    (
        "qualtrics-timing.csv",
        SCALE,
        "4 × 2; 4/0/4",
        [
            ("Q3_Click Count", "clicks"),
            ("Text of Q3_", "Timing-", "Q3_Click Count", "Q3_4", "_CLICK_COUNT", "-4"),
        ],
    ),
    (
        "qualtrics-legacy.csv",
        {},
        "3 × 2; 3/0/3",
        [
            (",Anonymous,", ",,"),
            ("V", "v", "Location", "location_"),
            ("\nR_a", "\n{'ImportId': 'responseId'}" + ",{'ImportId': 'x'}" * 14 + ",\nR_a"),
            (
                "V1,V2,V3,V4,V5,V6,V7,V8,V9,V10",
                "ResponseID,ResponseSet,RecipientLastName,ExternalDataReference,RecipientEmail,"
                "IPAddress,Status,StartDate,EndDate,Finished",
            ),
        ],
    ),
    (
        "limesurvey-script-codes.csv",
        {},
        "4 × 2; 4/0/4",
        [
            ("Dam_comment", "Dam_SQ001comment", "Pick_other", "Pick.other."),
            ("Dam_comment", "Dam? [Kommentar]", "Road", "Help_each_other"),
        ],
    ),
    (
        "limesurvey-underscores.csv",
        SCALE,
        "4 × 2; 4/1/3",
        [("Total_time", "Totale_tijd"), ("Total_time", "interviewtime._Total_time"), ("_", ".")],
    ),
    (
        "limesurvey-uncertain.csv",
        {},
        "4 × 2; 4/2/2",
        [
            ("Uncertain", "U", "Yes", "Y", "No", "N"),
            ("Uncertain", "Unsicher", "Yes", "Ja", "No", "Nein"),
        ],
    ),
    (
        "typeform-empty-metadata.csv",
        {"codes": "1=for,0=against"},
        "3 × 2; 3/0/3",
        [("Tags", "utm_source"), ("Tags", "Score", ",\n", ",1\n")],
    ),
    (
        "howtheyvote-one-vote.csv",
        {},
        "5 × 1; 2/1/1",
        [("FOR,", "VotePosition.FOR,", "DID_", "VotePosition.DID_"), ("Elm,Ee", "Ash,Aa")],
    ),
    (
        "plain-words-unknown.csv",
        {},
        "5 × 2; 4/0/3",
        [("Didn't", "Didn’t", "Refused", "Excused"), ("Vacant", "Entschuldigt")],
    ),
    (
        "surveymonkey-saved-by-pandas.csv",
        {},
        "3 × 1; 2/0/1",
        [
            (",Build", "Unnamed: 0,Build"),
            ("\n3,", "\n4,", "\n2,", "\n3,", "\n1,", "\n2,", "\n0,", "\n1,"),
        ],
    ),
    (
        "pabulib-several-categories.pb",
        {"issues_where": "category=sport"},
        "3 × 2; 3/3/0",
        [("nature,sport", "nature, sport,")],
    ),
    ("pabulib-space-before-quote.pb", {}, "2 × 2; 3/1/0", [("; 1,2", ';  "1, 2"')]),
]


@pytest.mark.parametrize(
    ("name", "options", "right", "changes"),
    [(*kind, changes) for *kind, others in KINDS for changes in [(), *others]],
)
def test_it_reads_rightly_and_without_doubt(tmp_path, name, options, right, changes):
    path = tmp_path / name
    path.write_text(text_of(name, *changes), encoding="utf-8")
    table = trisect.read(path, **options)
    assert (summary(table), table.origin.doubts) == (right, ())


@pytest.mark.parametrize(
    "changes",
    [(), ("[", "_", "]", ""), ("Heard[", "Heard of these? ["), ("Yes", "Ja", "No", "Nein")],
)
def test_tick_boxes_are_offered(write, changes):
    path = write(text_of("limesurvey-tick-boxes.csv", *changes))
    [doubt] = trisect.read(path).origin.doubts
    table = trisect.read(path, **doubt.options)
    assert (summary(table), table.origin.doubts) == ("4 × 2; 4/0/3", ())


def test_tick_boxes_alone_may_be_approvals(write):
    path = write(text_of("limesurvey-uncertain.csv", "Uncertain", "No"))
    [doubt] = trisect.read(path).origin.doubts
    table = trisect.read(path, **doubt.options)
    assert (summary(table), table.origin.doubts) == ("4 × 2; 4/4/0", ())


def test_an_array_answered_in_part_is_no_tick_boxes(write):
    assert not trisect.read(
        write(text_of("limesurvey-uncertain.csv", "Uncertain", ""))
    ).origin.doubts


def test_the_users_meaning_of_uncertain_goes_first():
    table = trisect.read(FAULTS / "limesurvey-uncertain.csv", codes="Uncertain=missing")
    assert summary(table) == "4 × 2; 4/0/2"


def test_typeform_without_codes_has_the_same_issues():
    assert summary(trisect.read(FAULTS / "typeform-empty-metadata.csv")) == "3 × 2; 3/3/0"


def test_one_vote_has_names_and_groups():
    table = trisect.read(FAULTS / "howtheyvote-one-vote.csv")
    assert table.agents[:2] == ("Ash Aa", "Birch Bb")
    assert list(table.attributes["group_code"]) == ["GA", "GB", "GA", "GB", "GB"]


def test_a_projects_targets_are_a_list_and_its_name_is_not(tmp_path):
    path = tmp_path / "city.pb"
    path.write_text(text_of("pabulib-several-categories.pb", "category", "target", "Pond", "A, B"))
    assert trisect.read(path, issues_where="target=nature").issues == ("1",)
    assert trisect.read(path).issue_labels["1"] == "A, B"


def test_a_grid_saved_by_pandas_keeps_its_ids(write):
    text = ",Respondent ID,Build it?,Unnamed: 2\n0,,Dam,Road\n1,901,Yes,No\n2,902,No,No\n"
    table = trisect.read(write(text))
    assert (table.agents, table.issues) == (("901", "902"), ("Dam", "Road"))


@pytest.mark.parametrize("field", ["treatment", "PANEL_ID"])
def test_embedded_data_of_qualtrics_is_no_issue(write, field):
    text = text_of("qualtrics-timing.csv", "QID3_CLICK_COUNT", field, "Q3_Click Count", field)
    assert trisect.read(write(text), **SCALE).issues == ("Q1", "Q2")
    assert trisect.read(write(text), columns=field, **SCALE).issues == (field,)


def test_consent_is_doubted_by_the_question_behind_its_code(write):
    text = text_of("qualtrics-timing.csv", "Text of Q1", "Do you consent?")
    [doubt] = trisect.read(write(text), **SCALE).origin.doubts
    assert doubt.flags == ["--ignore", "Q1"]


def test_a_comment_of_limesurvey_is_told_in_any_language(write):
    text = text_of("limesurvey-script-codes.csv", "Dam_comment", "Dam [Opmerking]")
    assert summary(trisect.read(write(text))) == "4 × 2; 4/0/4"
