"""Text in a code page is read rightly, or the note shows the right reading and its flag."""

from pathlib import Path

import pytest

import trisect

FAULTS = Path(__file__).parents[1] / "faults"


def read(write, names, encoding):
    rows = "".join(f"{name};1;-1\n" for name in names.split("|"))
    return trisect.read(write(f"agent;a;b\n{rows}".encode(encoding)))


@pytest.mark.parametrize(
    ("name", "agent"),
    [("czech-cp1250.csv", "Česká strana"), ("turkish-cp1254.csv", "Şişli Belediyesi")],
)
def test_czech_and_turkish_files(name, agent):
    assert trisect.read(FAULTS / name).agents[0] == agent


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Søren|Hélène|Muñoz|João|Müller|Niccolò|François"),
        ("cp1252", "Þórður|Guðrún|Sjálfstæðisflokkur"),
        ("cp1252", "Bjørn|Næstved|Århus"),
        ("cp1252", "L’Écologie|Côte d’Azur|5 €|Ça va|Conceição"),
        ("cp1252", "você|não|é"),
        ("cp1252", "Alþingi|Ísland"),
        ("cp1252", "Clàudia|Harboøre|Øivind|Tõnu"),
        ("cp1252", "«\xa0créé\xa0»|élu·e·s"),
        ("cp850", "Müller|Köln|Straße"),
        ("cp1250", "Łódź|Wałęsa|Gdańsk|Śląsk"),
        ("cp1250", "Dvořák|Jiří|Němec"),
        ("cp1250", "Győr"),
        ("iso8859_2", "Žižkov|Šumperk|Příbram"),
        ("cp1254", "İstanbul|Muğla|Eskişehir|Yılmaz"),
        ("cp1257", "Šiauliai|Panevėžys|Klaipėda|Kėdainių rajonas"),
        ("cp1257", "Bērziņš|Rīga|Liepāja|Cēsis"),
        ("cp949", "서울|부산"),
        ("cp949", "김민수|이영희|박철수"),
        ("gbk", "北京|广东"),
        ("gbk", "工会|雇主|政府"),
        ("big5", "台北市|高雄市|國民黨|民進黨"),
        ("cp1255", "הליכוד|העבודה|יש עתיד"),
        ("cp1255", "כהן|לוי|מזרחי"),
        ("cp1251", "Москва|Казань|Новгород"),
        ("cp1251", "профсоюз|правительство|банки"),
        ("cp1253", "Αθήνα|Θεσσαλονίκη|Πάτρα|Βόλος"),
        ("cp1256", "القاهرة|الرياض|بيروت|دمشق"),
    ],
)
def test_names_are_read_rightly(write, encoding, names):
    assert list(read(write, names, encoding).agents) == names.split("|")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1257", "Rīga"), ("cp1254", "Aydın"), ("cp1255", "דן")],
)
def test_where_the_bytes_cannot_tell_the_note_offers_the_right_reading(write, encoding, name):
    table = read(write, name, encoding)
    assert f"--encoding {encoding} for '{name}'" in table.origin.notes[0]


@pytest.mark.parametrize(
    "name",
    [
        "10 m³",
        "¾ time",
        "Cola®",
        "© 2020",
        "•Item",
        "5 µg",
        "¥100",
        "3×4",
        "€€€",
        "col·legi",
        "?Œæ",
    ],
)
def test_a_lone_sign_or_a_stray_pair_of_bytes_is_western(write, name):
    assert list(read(write, name, "cp1252").agents) == [name]


def test_the_star_wars_survey_is_western(data):
    table = trisect.read(data / "star-wars-survey.csv")
    assert table.origin.encoding == "cp1252"


def test_readings_that_are_the_same_are_not_offered(write):
    assert read(write, "Müller|Köln", "cp1252").origin.notes[0].endswith("give --encoding.")
