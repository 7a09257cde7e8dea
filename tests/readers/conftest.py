import pytest

from trisect.base.errors import options_as_flags


@pytest.fixture(autouse=True)
def messages_name_flags():
    """The readers' advice is checked as it appears on the command line."""
    with options_as_flags():
        yield
