"""What the tests of the readers share."""

import trisect


def table(text, **options):
    """Read rows that are parted by bars, with cells parted by commas."""
    return trisect.read([line.split(",") for line in text.split("|")], **options)


def notes(situation):
    return " ".join(situation.origin.notes)
