"""What the view of a ranking says."""

from dataclasses import replace

import pytest

import trisect
from trisect.questions.coalitions.view import view
from trisect.render.blocks import Section, Table, Tone, agents

PARTIES = """agent,weight,party,x,y,z
A,5,Red,1,1,-1
"B, Jr",3,Red,1,-1,-1
C,4,Blue,1,0,1
D,2,Blue,1,1,1
E,1,Blue,1,1,0
"""


def headline(result):
    return " ".join(each.text for each in next(view(result)).paragraphs)


def tables(result):
    sections = (block for block in view(result) if isinstance(block, Section))
    return {at.id: at for each in sections for at in each.blocks if isinstance(at, Table)}


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"quota": "60%"}, "needs a weight of 9 out of 15"),
        ({"with_": "D"}, "With: D."),
        ({"without": "D"}, "Without: D."),
        ({"apart": [["B, Jr", "C"], ["D", "E"]]}, "Kept apart: B, Jr and C; D and E."),
        ({"max_members": 2}, "At most 2 members."),
        ({"oversized": True}, "may have members to spare"),
        ({"require": "y"}, "Required: “y”."),
        ({"exclude": "y"}, "Excluded: “y”."),
        ({"veto": "A"}, "Veto, if a member: A."),
        ({"decided": True}, "Only issues with a position are allowed."),
        ({"across": "party"}, "Only issues that every group by 'party' backs are allowed."),
        ({"min_agent_share": "3/5"}, "at least 60% of the agents"),
        ({"rank_by": "members"}, "the fewest first"),
    ],
)
def test_the_headline_has_every_condition(write, options, said):
    path = write(PARTIES)
    assert said in headline(trisect.coalitions(path, **options))
    assert said not in headline(trisect.coalitions(path))


def test_an_empty_ranking_gives_its_reason_and_what_to_do(run, data):
    path = data / "polis" / "15-per-hour-seattle"
    prose = run("coalitions", path).prose
    assert "No coalition that was tried has a package of 16 issues or more: ratings are" in prose
    assert all(flag in prose for flag in ("--order", "--min-rated", "--by"))
    assert "The ranking" not in prose
    assert "The ranking" in run("coalitions", path, "--by", "group-id").prose


def test_an_empty_ranking_names_the_veto(run, write):
    prose = run("coalitions", write("agent,x\nA,1\nB,1\nC,-1\n"), "--quota", 3, "--veto", "C").prose
    assert "issues are barred by --veto. To get a ranking, do without --veto." in prose


def test_long_rows_are_told_apart_by_party_and_by_member(run, write):
    rows = [f"m{chr(97 + at)},{'Red' if at < 15 else 'Blue'},1" for at in range(17)]
    path = write("\n".join(["agent,party,x", *rows]))
    prose = run("coalitions", path, "--quota", 16, "--top", 2).prose
    assert "No. 1 is a coalition of 16 members (Red: 15, Blue: 1)" in prose
    assert "(Red: 15, Blue: 1; as no. 1, but with mq, and without mp)" in prose


def test_a_search_that_proves_nothing_warns(write):
    proven = trisect.coalitions(write(PARTIES))
    for result, said in [
        (trisect.coalitions(write(PARTIES), exhaustive=False), "Not proven"),
        (replace(proven, partial=True, exhaustive=False), "Partial"),
        (replace(proven, partial=True, exhaustive=False, coalitions=()), "Partial"),
    ]:
        warning = next(view(result)).paragraphs[-1]
        assert warning.tone is Tone.WARNING
        assert warning.text.startswith(said)
    assert all(each.tone is Tone.PLAIN for each in next(view(proven)).paragraphs)


def test_rows_are_about_their_members_and_are_saved_whole(write):
    result = trisect.coalitions(write(PARTIES), stability=True)
    shown = tables(result)
    saved = {each.title: [row[1] for row in each.rows] for each in result.tables()}
    for key, coalitions in (("ranking", result.coalitions), ("sizes", result.best_of_each_size)):
        table, members = shown[key], [each.members for each in coalitions]
        assert [table.row(item).about for item in table.items] == [agents(*m) for m in members]
        assert saved[table.saved_as] == members
    assert all(each.saved_as in saved for each in shown.values())


def test_fractions_and_ties_are_folded_away(run):
    plain, whole = (run("coalitions", "example:middle-east", *at).prose for at in ([], ["--all"]))
    assert "567/605" not in plain
    assert "567/605" in whole
