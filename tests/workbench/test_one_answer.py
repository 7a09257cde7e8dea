"""The terminal, the page, its shown command, its download and the report give the same figures."""

import json
import re
import shlex
from collections import Counter
from html.parser import HTMLParser
from random import Random

import pytest

import trisect
from trisect.questions import QUESTIONS

AGENTS = ["Reds", "Blues", "Greens", "Van der Berg, Jo", "Greys"]
ISSUES = ["Tax", "Rail", "Dams", "Rent\ncontrol", "Pay", "Arms", "Wolves"]
# A figure, and not a part of a word.
FIGURE = re.compile(r"(?<![\w.])[-+~<>]?\d[\d,]*(?:\.\d+)?(?:/\d+)?%?")
# What a page adds to a view for its reader to get about in it, and the map, which a terminal lacks.
FURNITURE = {"search", "show-all", "controls", "cut", "stems", "scatter"}
VOID = {"input", "img", "meta", "link", "br"}


class Inside(HTMLParser):
    """The text of the view within one element."""

    def __init__(self, html, element_id, view_class="view"):
        super().__init__()
        self._wanted, self._view_class, self._open, self.pieces = element_id, view_class, [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if tag not in VOID:
            found = dict(attributes)
            self._open.append({tag, f"#{found.get('id')}", *(found.get("class") or "").split()})

    def handle_endtag(self, tag):
        self._open.pop()

    def handle_data(self, text):
        around = set().union(*self._open)
        is_more = {"rest", "summary"} <= around
        is_inside = {f"#{self._wanted}", self._view_class} <= around
        if is_inside and not (around & FURNITURE or is_more):
            self.pieces.append(text)

    @property
    def text(self):
        return " ".join(self.pieces)


def figures(text):
    return Counter(figure.rstrip(",") for figure in FIGURE.findall(text))


def table_of(random):
    return trisect.Situation(
        [[random.choice([1, 1, 1, -1, -1, 0]) for _ in ISSUES] for _ in AGENTS],
        AGENTS,
        ISSUES,
        [random.randint(2, 9) for _ in AGENTS],
        [random.choice([1, 1, 2, 3]) for _ in ISSUES],
        attributes={
            "party": ["left", "right", "left", "right", "right"],
            "senate": [str(random.randint(1, 9)) for _ in AGENTS],
        },
    )


def quoted(names):
    return ",".join(f'"{name}"' for name in names)


def query_of(random):
    """The keywords of all the questions at once, as a user leaves them in the address."""
    required, excluded, settled, *others = random.sample(ISSUES, len(ISSUES))
    choices = {
        "clique": quoted(random.sample(AGENTS, 4)),
        "min_consistency": random.choice(["0.6", "0.8", "0.9"]),
        "support_margin": random.choice(["0.1", "0.4"]),
        "measure": random.choice(["consistency", "non-consistency"]),
        "joint": "true",
        "require": quoted([required]),
        "exclude": quoted([excluded]),
        "veto": quoted([random.choice(AGENTS)]),
        "decided": "true",
        "across": "party",
        "settle": f"{settled}={random.choice(['for', 'against'])}",
        "quota": random.choice(["55%", "2/3"]),
        "max_members": "4",
        "apart": "Reds,Blues",
        "oversized": "true",
        "stability": "true",
        "distance": "weighted",
        "min_dissent": "0",
        "chamber": random.choice(["senate", "senate=40%"]),
        "rules_out": f"Greys={quoted(AGENTS[2:4])}",
        "find_groups": "2",
    }
    query = {name: value for name, value in choices.items() if random.random() < 0.3}
    return query | {"strategy": quoted(others[:3])}


def shown_command(page):
    return Inside(page.html, "command", "pre").text


@pytest.mark.parametrize("question", QUESTIONS.values(), ids=list(QUESTIONS))
@pytest.mark.parametrize("seed", range(8))
def test_every_output_of_a_question_has_the_same_figures(
    question, seed, start, run, tmp_path, monkeypatch
):
    random, path = Random(seed), tmp_path / "my talks" / "table.csv"
    path.parent.mkdir()
    trisect.write_table(table_of(random), path)
    query = query_of(random)
    if question.name == "compare" or seed % 3 == 0:
        query["order"] = "3"
    if question.name == "groups" and "across" not in query:
        query["find_groups"] = "2"  # Five are too few for the number to be found.
    if seed == 1:
        query |= {"chamber": "senate", "rules_out": f"Greys={quoted(AGENTS[2:4])}"}
    tab = start(path)
    page = tab.answer(question.place, **query)
    assert page.status == 200, page.text
    on_the_page = figures(Inside(page.html, f"part-{question.place}").text)
    for later in re.findall(r'data-later="/part/([^"?]*)', page.html):
        while "data-later" in (fold := tab.get(f"/part/{later}", **query)).html:
            pass
        on_the_page += figures(Inside(fold.html, f"part-{later.rpartition('/')[2]}", "div").text)
    assert on_the_page

    program, *arguments = shlex.split(shown_command(page))
    assert (program, arguments[0]) == ("trisect", question.name)
    monkeypatch.setenv("COLUMNS", "110")
    printed = figures(run(*arguments, "--all").prose)
    # The terminal numbers the agents of a matrix, and repeats a heading in each row that it stacks.
    numbering = {str(number) for number in range(1, len(AGENTS) + 1)}
    assert not on_the_page - printed, dict(on_the_page - printed)
    assert set(printed) - set(on_the_page) <= (numbering if question.name == "relations" else set())

    downloaded = json.loads(tab.get(f"/download/{question.place}.json", **query).content)
    by_command = run(*arguments, "--json").json
    # Notes name an option as their reader would: by its field, or by its flag.
    assert without_sentences(downloaded) == without_sentences(by_command)

    report = tab.get(f"/download/{question.place}.html", **query)
    assert figures(Inside(report.content.decode(), question.name).text) == on_the_page

    monkeypatch.chdir(path.parent)
    _, *arguments = shlex.split(Inside(report.content.decode(), "command", "pre").text)
    assert run(*arguments).status == 0
    remade = (path.parent / "report.html").read_text(encoding="utf-8")
    assert figures(Inside(remade, question.name).text) == on_the_page


def without_sentences(document):
    if isinstance(document, list):
        return list(map(without_sentences, document))
    if isinstance(document, dict):
        kept = document.keys() - {"notes", "reason"}
        return {key: without_sentences(document[key]) for key in kept}
    return document
