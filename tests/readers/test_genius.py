import time
from fractions import Fraction

import pytest

import trisect
from trisect import InputError

DOMAIN = """<?xml version="1.0"?>
<negotiation_template><utility_space><objective index="0" name="Picnic">
<issue index="1" name="Food" type="discrete"><item value="bread"/><item value="soup"/></issue>
<issue index="2" name="Place"><item value="park"/><item value="beach"/></issue>
</objective></utility_space></negotiation_template>"""
PROFILE = """<utility_space><objective index="0" name="Picnic">
<issue index="1" name="Food" type="discrete">
<item value="soup" evaluation="3"/><item value="bread" evaluation="1"/></issue>
<issue index="2" name="Place">
<item value="park" evaluation="10"/><item value="beach" evaluation="0"/></issue>
<weight index="2" value="0.9"/><weight index="1" value="0.1"/>
</objective><discount_factor value="1.0"/><reservation value="0.25"/></utility_space>"""


@pytest.fixture
def picnic(write):
    def picnic(profile=PROFILE):
        write(DOMAIN, "picnic/domain.xml")
        write(PROFILE.replace('<reservation value="0.25"/>', ""), "picnic/Bo.xml")
        return write(profile, "picnic/ann.xml").parent

    return picnic


def points(table, party):
    return {option.name: option.scores[party] for _, option in table.scores.rows()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_points_are_weights_times_scaled_evaluations(picnic, encoding):
    table = trisect.read(picnic(PROFILE.encode(encoding)))
    assert (table.agents, table.issues) == (("ann", "Bo"), ("Food", "Place"))
    assert list(points(table, "ann").items()) == [
        ("bread", Fraction(1, 30)),
        ("soup", Fraction(1, 10)),
        ("park", Fraction(9, 10)),
        ("beach", 0),
    ]
    assert dict(table.scores.walk_aways) == {"ann": (Fraction(1, 4), False)}
    assert (table.origin.notes, len(table.origin.files)) == ((), 3)


def test_profiles_need_no_domain_and_a_domain_needs_profiles(picnic, write):
    folder = picnic()
    (folder / "domain.xml").unlink()
    assert trisect.read(folder).agents == ("ann", "Bo")
    with pytest.raises(InputError, match="no GENIUS profile"):
        trisect.read(write(DOMAIN, "alone/domain.xml").parent)


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ('factor value="1.0"', 'factor value="0.5"', "Discount factors are ignored"),
        ('value="0.9"', 'value="9"', "do not add up to 1"),
        ('<item value="soup"', '<item value="soup" evaluation="7"/><item value="soup"', "repeats"),
    ],
)
def test_oddities_get_a_note(picnic, old, new, note):
    table = trisect.read(picnic(PROFILE.replace(old, new)))
    assert note in table.origin.notes[0]
    assert points(table, "ann")["bread"] == Fraction(1, 30)


def test_an_issue_of_zeros_is_worth_nothing(picnic):
    assert points(trisect.read(picnic(PROFILE.replace('"10"', '"0"'))), "ann")["park"] == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("discrete", "integer", "'Food' is of the type 'integer'. Only discrete"),
        ('"Place"', '"Site"', "the issue 'Place' of 'domain.xml' is missing"),
        ('"Place"', '"Food"', "a name of its own"),
        ('"soup"', '"stew"', "the option 'soup' of 'domain.xml' is missing"),
        ('"3"', '"NaN"', "issue 'Food', option 'soup': 'NaN' is not a finite"),
        ('"3"', '"-3"', "negative"),
        (' evaluation="3"', "", "no evaluation"),
        ('<weight index="2" value="0.9"/>', "", "'Place' has no weight"),
        ('"0.25"', '"much"', "reservation: 'much'"),
        ("</utility_space>", "", "cannot be read .*line"),
        ("<utility_space>", "<!DOCTYPE utility_space><utility_space>", "DTD"),
        ("<utility_space>", '<!DOCTYPE a [<!ENTITY b "c">]><utility_space>&b;', "DTD or entities"),
        pytest.param("<weight", "<a/>" * 300_000 + "<weight", "limit of 2 MB", id="large"),
    ],
)
def test_faults_name_the_file(picnic, old, new, message):
    with pytest.raises(InputError, match=rf"ann\.xml.*{message}"):
        trisect.read(picnic(PROFILE.replace(old, new)))


def test_limits_are_refused_at_once(picnic, write):
    items = "".join(f'<item value="{at}"/>' for at in range(2000))
    folder = picnic()
    write(DOMAIN.replace("</issue>", f"{items}</issue>"), "picnic/domain.xml")
    with pytest.raises(InputError, match="more than 2,000 options"):
        trisect.read(folder)
    for at in range(60):
        write(PROFILE, f"picnic/{at}.xml")
    start = time.process_time()
    with pytest.raises(InputError, match="more than 50 parties"):
        trisect.read(folder)
    assert time.process_time() - start < 1


def test_two_domains_and_options_for_ratings_are_refused(picnic, write):
    with pytest.raises(InputError, match="--by does not apply"):
        trisect.read(picnic(), by="party")
    with pytest.raises(InputError, match="several GENIUS domains"):
        trisect.read(write(DOMAIN, "picnic/other.xml").parent)


@pytest.mark.parametrize("name", ["ann.xml", "domain.xml"])
def test_one_file_points_to_its_folder(picnic, run, name):
    folder = picnic()
    assert f"Give the whole folder, {folder}," in run("deal", folder / name).refusal


@pytest.mark.parametrize(
    ("name", "parties", "counts", "nash"),
    [
        ("Tram", 9, (972, 779, 503), None),
        ("Energy", 2, (390_625, 357_013, 121), [0.6418, 0.6167]),
        ("parsCat", 3, (390_625, 390_625, 757), [0.4700, 0.7964, 0.7743]),
        ("AMPOvsCity", 2, (1_944_000, 1_944_000, 283), [0.7060, 0.7830]),
    ],
)
def test_known_answers(data, name, parties, counts, nash):
    found = trisect.deal(data / "genius" / name)
    deals, members = found.alternatives.deals, found.alternatives.nash.members
    assert (len(found.members), found.proven) == (parties, True)
    assert (deals.all, deals.unanimous, deals.efficient) == counts
    assert nash in (None, [round(float(each.points), 4) for each in members])
