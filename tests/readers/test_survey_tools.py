"""The exports of survey tools, whose metadata are never issues."""

from pathlib import Path

import pytest

import trisect

FAULTS = Path(__file__).parents[1] / "faults"


def test_qualtrics_spam_and_tests_are_dropped():
    table = trisect.read(FAULTS / "qualtrics-spam-test.csv")
    assert (table.agents, table.ratings.rows()) == (("R_3x",), [[1, 1, 1]])
    assert any("Dropped 3 responses" in note for note in table.origin.notes)


@pytest.mark.parametrize("questions", ["", "Start Date,End Date,Response Type,Response ID,Tax?\n"])
def test_each_qualtrics_status(write, questions):
    real = ["0", "4", "16", "32", "48", "IP Address", "Imported", "Offline"]
    others = ["1", "2", "8", "9", "12", "17", "40", "Survey Preview", "Imported Spam"]
    rows = [f"2024-01-01,2024-01-01,{status},R_{status},Yes\n" for status in others + real]
    path = write(f"StartDate,EndDate,Status,ResponseId,Q1\n{questions}{''.join(rows)}")
    table = trisect.read(path)
    assert (table.agents, table.issues) == (tuple(f"R_{status}" for status in real), ("Q1",))


def test_a_qualtrics_export_of_previews_alone_is_kept(write):
    text = (FAULTS / "qualtrics-spam-test.csv").read_text().replace("IP Address", "Survey Preview")
    table = trisect.read(write(text))
    assert len(table.agents) == 4
    assert any("All are kept" in note for note in table.origin.notes)


def test_google_forms_in_traditional_chinese():
    table = trisect.read(FAULTS / "forms-traditional-chinese.csv")
    assert (table.agents, table.ratings.rows()) == (tuple("123"), [[1, -1], [1, 1], [1, 1]])


@pytest.mark.parametrize("time", ["2024. 1. 5 오후 3:00:00", "5.1.2024 klo 10.00.01"])
def test_google_forms_under_any_header(write, time):
    table = trisect.read(write(f"Aikaleima,Tax\n{time},Yes\n{time},No\n"))
    assert (table.agents, table.attributes["Aikaleima"]) == (("1", "2"), (time, time))


def test_times_may_name_issues_or_the_agents_of_a_written_table(write):
    times = ("2024-01-05 10:00", "2024-01-05 11:00")
    rows = f"{times[0]},yes,no\n{times[1]},no,no\n"
    assert trisect.read(write(f"slot,Ann,Bo\n{rows}"), transpose=True).issues == times
    assert trisect.read(write(f"agent,Tax,Rail\n{rows}")).agents == times


@pytest.mark.parametrize(
    "metadata",
    [
        "ID,Start time,Completion time,Email,Name,Last modified time",
        "Id,Startzeit,Fertigstellungszeit,E-Mail,Name,Zeitpunkt der letzten Änderung",
        "Tunnus,Alkamisaika,Valmistumisaika,Sähköposti,Nimi,Viimeksi muokattu",
    ],
)
@pytest.mark.parametrize("times", ["1/5/24 10:00:01,1/5/24 10:02:00", "45296.4167,45296.4181"])
def test_microsoft_forms(write, metadata, times):
    path = write(f"{metadata},Tax,Rail\n1,{times},anonym,,,Yes,No\n3,{times},Anonym,,,No,\n")
    table = trisect.read(path)
    assert (table.agents, table.issues) == (("1", "3"), ("Tax", "Rail"))
    assert (table.origin.layout, table.ratings.rows()) == ("Microsoft Forms", [[1, -1], [-1, None]])


def test_the_points_of_a_quiz_are_not_issues(write):
    path = write(
        "ID,Startzeit,Ende,E-Mail,Name,Gesamtpunktzahl,Quizfeedback,"
        "Tax,Punkte – Tax,Feedback – Tax,Rail,Punkte – Rail\n"
        "1,5.1.24 10:00,5.1.24 10:05,a@example.org,Ann,1,,Ja,1,,Nein,0\n"
    )
    assert trisect.read(path).issues == ("Tax", "Rail")


@pytest.mark.parametrize(
    ("metadata", "timings"),
    [
        ("id,submitdate,lastpage,startlanguage,seed,refurl", "interviewtime,Q1Time"),
        ("Response ID,Date submitted,Last page,Start language,Seed,Referrer URL", "Total time,T"),
        (
            "id. ID,submitdate. A,lastpage. B,startlanguage. C,seed. D,refurl. E",
            "interviewtime. F,G",
        ),
        (
            "ID de la réponse,Date de soumission,Dernière page,Langue,Tête de série,URL",
            "Temps total,T",
        ),
    ],
)
def test_lime_survey(write, metadata, timings):
    path = write(
        f"{metadata},Q1[a],Q1[b],Q1[other],{timings}\n"
        "1,1980-01-01 00:00:00,1,en,1804289383,,Y,N,no,1,1\n2,,0,de-informal,846930886,,N,,,0,\n"
    )
    table = trisect.read(path)
    assert (table.agents, table.issues) == (("1", "2"), ("Q1[a]", "Q1[b]"))
    assert (table.origin.layout, table.ratings.rows()) == ("LimeSurvey", [[1, -1], [-1, None]])
