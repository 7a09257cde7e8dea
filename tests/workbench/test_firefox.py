"""The workbench's main path in Firefox, which Playwright can drive only in a build of its own."""

import os
import shutil
import subprocess

import pytest
from marionette_driver import By, Wait, errors
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

import trisect

PARTIES = """party,weight,Wages,Hours,Pension
Red,30,for,for,for
Green,25,for,for,against
Blue,25,against,for,for
"""
# With port 0 Firefox takes a free one, and writes it into the profile. The proxy that leads
# nowhere keeps its own services off the network, and does not apply to the loopback address.
PREFERENCES = """user_pref("marionette.port", 0);
user_pref("network.proxy.type", 1);
user_pref("network.proxy.socks", "file:///nonexistent");
user_pref("network.proxy.socks_remote_dns", true);
user_pref("network.proxy.failover_direct", false);
user_pref("network.proxy.allow_bypass", false);
"""


def until(condition):
    passing = errors.NoSuchElementException, errors.StaleElementException
    return Wait(None, 60, 0.1, ignored_exceptions=passing).until(lambda _: condition())


@pytest.fixture
def firefox(tmp_path):
    executable = shutil.which("firefox-esr") or shutil.which("firefox")
    if executable is None:
        pytest.skip("Firefox is not on PATH")
    profile = tmp_path / "profile"
    profile.mkdir()
    (profile / "user.js").write_text(PREFERENCES)
    command = [executable, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(profile)}) as process:
        try:
            active = profile / "MarionetteActivePort"
            port = until(lambda: active.exists() and active.read_text())
            driver = Marionette("127.0.0.1", port=int(port))
            driver.start_session()
            driver.set_window_rect(width=1280, height=900)
            yield driver
            driver.delete_session()
        finally:
            process.terminate()


def test_ticking_editing_and_saving(firefox, launch, tmp_path):
    def find(selector):
        until(lambda: not firefox.find_elements(By.CSS_SELECTOR, ".busy"))
        return until(lambda: firefox.find_element(By.CSS_SELECTOR, selector))

    path = tmp_path / "talks.csv"
    path.write_text(PARTIES)
    firefox.navigate(launch(path).stdout.readline().strip())
    assert "What Red, Green and Blue can agree on" in find("main").text
    find("input[name=clique][value=Blue]").click()
    until(lambda: "What Red and Green can agree on" in find("main").text)

    find("a[href^='/table']").click()
    find("button[aria-label='Red on Wages: for']").click()
    find("button[aria-label^='Red on Wages']:not([data-rating='1'])")
    find("input[aria-label='Weight of Green']").send_keys(Keys.END, 2 * Keys.BACK_SPACE, "45")
    until(lambda: firefox.find_element(By.XPATH, "//button[normalize-space()='Save']")).click()

    until(lambda: path.read_text() != PARTIES)
    saved = trisect.read(path)
    assert list(saved.agent_weights) == [30, 45, 25]
    assert saved.ratings.rows()[0][0] != 1
