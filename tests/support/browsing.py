"""The workbench in a real browser: what a user does there, and a watch on the page's faults."""

import re
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

import pytest

PARTIES = """party,weight,Wages,Hours,Pension,Leave,Bonus,Canteen
Red,30,for,for,for,against,for,neutral
Green,25,for,for,against,against,for,for
Blue,25,against,for,for,for,against,for
Gold,20,against,against,for,against,neutral,for
"""
TWO_CHAMBERS = """party,seats,senate,Wages,Hours,Pension,Leave
Red,30,10,1,1,1,-1
Green,25,0,1,1,-1,-1
"Blue, Jo",25,24,-1,1,1,1
E=mc,20,12,-1,-1,1,-1
"""
SHEET = """issue,option,cost,needs,excludes,Union,Employers,Ministry
weight,,,,,3,3,2
walk-away,,,,,4000,4500,
budget,,35,,,,,
Wage rise,2%,20,,,0,6002,2503
,3%,30,Term=2 years,,3001,3504,1508
,4%,40,,,5509,never,0
Term,1 year,0,,,4505,0,0
,2 years,5,,,1006,4007,3009
"""
DEMANDS = """party,Rent,Repairs
Tenants,frozen,now
Owners,free,later
Council,indexed,now
"""


@contextmanager
def watched(browser, expected="status of (400|409)", **options):
    """A browser's context in which no script may fail, and nothing may go to another host.

    The browser itself logs each refusal, which is an answer and no fault.
    """
    context, faults = browser.new_context(viewport={"width": 1280, "height": 800}, **options), []
    context.set_default_timeout(20_000)
    context.on("weberror", lambda error: faults.append(error.error))
    own = ("http://127.0.0.1:", "blob:")
    context.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
    context.on("console", lambda said: re.search(expected, said.text) or faults.append(said.text))
    yield context
    context.close()
    assert faults == []


def settled(page):
    """Watched from inside the page, since Playwright looks again only every half second."""
    page.evaluate(
        """() => new Promise((done, fail) => {
            const PENDING = ".busy, [data-later]:not(details:not([open]) *)";
            const look = () => document.querySelector(PENDING) || done();
            new MutationObserver(look).observe(document.body, { attributes: true, subtree: true });
            setTimeout(fail, 30000, "The page stays busy.");
            look();
        })"""
    )
    return page


def drop(page, text, name):
    files = page.evaluate_handle(
        """([text, name]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], name));
            return transfer;
        }""",
        [text, name],
    )
    for event in ("dragover", "drop"):
        page.dispatch_event("main", event, {"dataTransfer": files})


def click(page, selector):
    settled(page).click(selector)
    settled(page)


def bring(page, text=PARTIES):
    drop(page, text, "talks.csv")
    click(page, "text=Use this table")


def view(page, title):
    click(page, f"#tabs >> text={title}")


def visit(page, path):
    link = f"nav a[href^='{path}?']"
    if not settled(page).is_visible(link):
        page.click("#other-views summary")
    click(page, link)


def box(page, member):
    return page.locator(f"#clique input[value='{member}']")


def labelled(page, label):
    return page.locator(f"[aria-label^='{label}']")


def asked(page):
    return parse_qs(urlsplit(settled(page).url).query)


def column(page, table, number):
    cells = settled(page).locator(f"{table} td:nth-child({number})")
    return [text.splitlines()[0] for text in cells.all_inner_texts()]


def tab_to(page, selector, key="Tab"):
    for _ in range(80):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press(key)
    pytest.fail(f"The keyboard does not reach {selector}.")


@contextmanager
def slow_server(page):
    """No reply comes until the block ends."""
    page.evaluate(
        """() => {
            const [send, gate] = [fetch, new Promise((open) => (window.release = open))];
            window.fetch = (...request) => gate.then(() => send(...request));
        }"""
    )
    yield
    page.evaluate("release()")
    settled(page)
