"""A result as one JSON document, written piece by piece."""

import json
from collections.abc import Iterator

from trisect.render.result import Result


def json_pieces(result: Result) -> Iterator[str]:
    """The document in ASCII, with a line per key and per item of a stream."""
    for number, (key, value) in enumerate(result.to_lazy_dict().items()):
        yield f"{',' if number else '{'}\n  {_dumped(key)}: "
        if isinstance(value, Iterator):
            yield "["
            for index, item in enumerate(value):
                yield f"{',' if index else ''}\n    {_dumped(item)}"
            yield "\n  ]"
        else:
            yield _dumped(value)
    yield "\n}\n"


def _dumped(value: object) -> str:
    return json.dumps(value, allow_nan=False)
