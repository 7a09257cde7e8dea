"""The flags that say how to read a table."""

from typing import Annotated

from trisect.cli.groups import Flags, Text, Texts, flag


class ReadingFlags(Flags):
    """Needed only where a message or a note asks for one."""

    transpose: Annotated[bool, flag("--transpose", help="The rows are issues, not agents.")] = False
    long: Annotated[
        Text,
        flag(
            "--long",
            takes="AGENT,ISSUE,RATING",
            help="The table has a row per rating, in these three columns.",
        ),
    ] = None
    header: Annotated[
        bool | None, flag("--header/--no-header", help="Whether the first row holds names.")
    ] = None
    name_column: Annotated[
        Text, flag("--name-column", takes="NAME|none", help="The column that names the rows.")
    ] = None
    weight_column: Annotated[
        Text, flag("--weight-column", takes="NAME|none", help="The column that weighs the rows.")
    ] = None
    ignore: Annotated[
        Texts, flag("--ignore", takes="COLUMNS", help="Columns that are not issues.")
    ] = None
    codes: Annotated[
        Texts,
        flag(
            "--codes",
            takes="CODES",
            help="What the cells mean, as in 1=for,2=neutral,3=against,9=missing.",
        ),
    ] = None
    scale: Annotated[
        Text,
        flag(
            "--scale",
            takes="LOW:HIGH",
            help="Graded ratings from numbers. With 1:5, 1 is fully against and 5 fully for.",
        ),
    ] = None
    graded: Annotated[
        Text,
        flag(
            "--graded",
            takes="5|7",
            help="Graded ratings from five- or seven-point agreement wording.",
        ),
    ] = None
    orthopair: Annotated[
        Text,
        flag(
            "--orthopair",
            takes="Q",
            help="Graded ratings from pairs (support, opposition). Q is 1 for intuitionistic, "
            "2 for Pythagorean.",
        ),
    ] = None
    sheet: Annotated[
        Text, flag("--sheet", takes="NAME", help="A workbook's sheet, by name or number.")
    ] = None
    encoding: Annotated[
        Text, flag("--encoding", takes="NAME", help="The text's encoding, such as cp1252.")
    ] = None
    decimal: Annotated[
        Text, flag("--decimal", takes=".|,", help="The decimal mark in weights.")
    ] = None
