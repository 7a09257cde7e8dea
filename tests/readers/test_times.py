"""Dates and times are told by their shape."""

import pytest

from trisect.readers.profile import holds_times, year_of

MOMENTS = [
    "2024-01-05 10:00",
    "2024-01-05T10:00:01.250Z",
    "2024-01-05T10:00:01+01:00",
    "2024/01/05 下午 3:00:00",
    "2024/01/05 3:00:00 午後 GMT+9",
    "2024/01/05 3:00:00 p.\u00a0m. GMT-5",
    "2024. 1. 5 오후 3:00:00",
    "2024年1月5日 15:00",
    "2024.01.05. 10:00:00",
    "2024-01-05 kl. 10.00.01",
    "1/5/2024 10:00:01 AM GMT+1",
    "5.1.2024 klo 10.00.01",
    "5.01.2024 г. 10:00:00",
    "05/01/2024, 10h00",
    "5 janv. 2024 10:00",
    "5 de enero de 2024 10:00",
    "Jan 5, 2024 3:00pm",
    "Fri Jan 05 2024 22:13:20 GMT+0000 (Coordinated Universal Time)",
]


@pytest.mark.parametrize("text", MOMENTS)
def test_a_date_with_a_time(text):
    assert holds_times([text, ""])
    assert not holds_times([text, "Anna"])
    assert year_of(text) == "2024"


@pytest.mark.parametrize("text", ["2024-01-05", "5.1.2024", "1/5/2024", "5 May 2024"])
def test_a_date_alone_has_a_year_and_is_no_time(text):
    assert (holds_times([text]), year_of(text)) == (False, "2024")


@pytest.mark.parametrize("text", ["", "10:00", "2024", "1.5", "HR 2024", "A/RES/70/1", "1,2,3"])
def test_other_texts_are_neither(text):
    assert (holds_times([text]), year_of(text)) == (False, "")


def test_two_digits_do_not_tell_the_year():
    assert (holds_times(["1/5/24 10:00:01"]), year_of("1/5/24 10:00:01")) == (True, "")
