"""Tables as LaTeX, with booktabs rules and exact fractions."""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from trisect import __version__
from trisect.base.data_table import (
    Cell,
    DataTable,
    Exact,
    Heading,
    Signed,
    Symbols,
    cell_text,
)
from trisect.base.errors import printable
from trisect.base.exact import Degree, number_text
from trisect.engine.counting import Count
from trisect.render.result import Result, Settings

_LONGEST_FLOAT = 30
_LONGEST_COUNT = 10**15
_LONGEST_DENOMINATOR = 10**4
_PLACES = 6
_LONGEST_UNWRAPPED = 28
_NARROWEST_COLUMN = 15
_LINE_CHARACTERS = 72
_STYLE = r"\small\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.25}"
_SIGNS = {1: "+", -1: "-", 0: "0"}
_SYMBOLS = {
    "mu": r"\mu",
    "nu": r"\nu",
    "lambda": r"\lambda",
    "tau": r"\tau",
    "gamma_p": r"\gamma_P",
    "gamma_t": r"\gamma_T",
    "order": "L",
    "alpha": r"\alpha",
    "beta": r"\beta",
}
_ESCAPES = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        # Right after the end of a row, these would be read as its options.
        **{character: f"{{{character}}}" for character in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': "''",
    }
)


def latex(result: Result) -> Iterator[str]:
    """A fragment for ``\\input``. A table too long for a page is a longtable."""
    yield f"% Made with trisect {__version__}.\n% Needs \\usepackage{{booktabs,longtable}}.\n"
    yield from (f"% {printable(note)}\n" for note in result.saved_notes)
    for table in result.printed_tables():
        rows, title = list(table.rows), _caption(table, result.settings)
        columns = _columns(table, rows)
        caption = f"\\caption{{{title}}}\\label{{{_label(table, title, result.table.issues)}}}"
        head = f"\\toprule\n{_row(map(_heading, table.header))}\\midrule\n"
        body = "".join(_row(map(_cell, row)) for row in rows) + "\\bottomrule\n"
        if _lines(rows) > _LONGEST_FLOAT:
            yield f"\n{{{_STYLE}\n\\begin{{longtable}}{{{columns}}}\n{caption}\\\\\n"
            yield f"{head}\\endfirsthead\n"
            yield f"{head}\\endhead\n{body}\\end{{longtable}}}}\n"
        else:
            yield f"\n\\begin{{table}}[htbp]\n\\centering{_STYLE}\n"
            yield f"{caption}\n\\smallskip\n"
            yield f"\\begin{{tabular}}{{{columns}}}\n{head}{body}\\end{{tabular}}\n\\end{{table}}\n"


def _label(table: DataTable, caption: str, issues: Sequence[str]) -> str:
    """It stays as the ratings change, and differs between the analyses of one paper."""
    digest = zlib.crc32(ascii((caption, table.headings, issues)).encode())
    return f"tab:{'-'.join(re.findall('[a-z0-9]+', table.title.lower()))}-{digest:08x}"


def _caption(table: DataTable, settings: Settings) -> str:
    def stated(name: str, value: Cell) -> str:
        if name in _SYMBOLS:
            return f"${_SYMBOLS[name]} = {_cell(value).strip('$')}$"
        return f"{_escaped(name)}: {_cell(value)}"

    parameters = "; ".join(stated(*each) for each in settings.items() if each[1] is not None)
    return _escaped(table.caption) + (f" ({parameters})" if parameters else "")


def _lines(rows: Sequence[Sequence[Cell]]) -> int:
    """About how many lines the rows take once their texts wrap."""
    texts = (
        [len(cell_text(cell)) for cell in row if isinstance(cell, str | tuple | Signed)]
        for row in rows
    )
    return sum(1 + max(lengths, default=0) // _NARROWEST_COLUMN for lengths in texts)


def _columns(table: DataTable, rows: Sequence[Sequence[Cell]]) -> str:
    """Long texts wrap, and share the width that the other columns leave."""
    columns = list(zip(*rows, strict=True)) or [()] * len(table.header)
    texts = [any(isinstance(cell, str | tuple | Signed) for cell in column) for column in columns]
    widths = [
        max(len(name), *(len(cell_text(cell)) if is_text else 8 for cell in (*column, None)))
        for name, column, is_text in zip(table.headings, columns, texts, strict=True)
    ]
    wraps = [
        is_text and width > _LONGEST_UNWRAPPED for is_text, width in zip(texts, widths, strict=True)
    ]
    taken = sum(2 + (0 if wrap else width) for width, wrap in zip(widths, wraps, strict=True))
    share = max((1 - taken / _LINE_CHARACTERS) / max(sum(wraps), 1), 0.15)
    return "".join(
        f"p{{{share:.2f}\\linewidth}}" if wrap else "l" if is_text else "c"
        for is_text, wrap in zip(texts, wraps, strict=True)
    )


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _heading(heading: Heading) -> str:
    if isinstance(heading, Symbols) and set(heading.names) <= set(_SYMBOLS):
        return "$" + r" \backslash ".join(_SYMBOLS[name] for name in heading.names) + "$"
    return _cell(str(heading) if isinstance(heading, Symbols) else heading)


def _set(members: Sequence[str]) -> str:
    return f"\\{{{', '.join(members)}\\}}" if members else r"$\emptyset$"


def _cell(cell: Cell) -> str:
    match cell:
        case Exact(value):
            return "--" if value is None else f"${_degree(value)}$"
        case Count():
            low, high = map(_power_of_ten, cell.rounded(3))
            if not cell.exact:
                return f"between ${low}$ and ${high}$"
            return f"${cell.low}$" if cell.low < _LONGEST_COUNT else f"$\\approx {low}$"
        case Signed(signs):
            return _set([f"{_escaped(name)}$^{{{_SIGNS[sign]}}}$" for name, sign in signs.items()])
        case tuple():
            return _set([_escaped(name) for name in cell])
        case Fraction() | int() if not isinstance(cell, bool):
            text = number_text(cell)
            return f"${_degree(Fraction(cell)) if '/' in text else text}$"
    return _escaped(cell_text(cell))


def _degree(value: Degree) -> str:
    if isinstance(value, float) or value.denominator >= _LONGEST_DENOMINATOR:
        is_exact = isinstance(value, Fraction) and round(value, _PLACES) == value
        return number_text(Fraction(value)) if is_exact else f"\\approx {float(value):.{_PLACES}f}"
    if value.denominator == 1:
        return str(value)
    return f"{'-' if value < 0 else ''}\\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def _power_of_ten(number: str) -> str:
    return re.sub(r"e\+([0-9]+)", r" \\times 10^{\1}", number)


def _escaped(text: str) -> str:
    return printable(text).translate(_ESCAPES).replace("--", "-{}-")
