"""The flags that the analyses share. Values pass as text to the library, which checks them."""

from trisect.cli.declare import section, switch, value, values

CLIQUE = section(
    "Who must agree",
    values(
        "--clique",
        "NAMES",
        'The agents who must agree, such as A,B or "DOE, Jane",B. Default: everyone.',
    ),
    values(
        "--where",
        "COLUMN=VALUE",
        "Choose the clique by an attribute column, such as party=democrat.",
    ),
)

THRESHOLDS = section(
    "Thresholds",
    value(
        "--measure",
        "NAME",
        "consistency (how close the members are to the clique's position) or "
        "non-consistency (how far they are from each other). Default: both, or consistency "
        "where one is needed.",
    ),
    value(
        "--support-margin --mu",
        "NUMBER",
        "The clique is for an issue if the share of its weight for it exceeds the share "
        "against by more than this. With 0.3, 70% against 30% is for, and 60% against 40% is "
        "left open. 0 to 1; default 0.3.",
    ),
    value(
        "--oppose-margin --nu",
        "NUMBER",
        "The same for being against, as a negative number. With -0.5, the clique is "
        "against at 20% for and 80% against, but not at 30% and 70%. -1 to 0; default: minus "
        "the support margin.",
    ),
    value(
        "--min-consistency --lambda",
        "NUMBER",
        "How united the clique must be for a package to pass. 1 is unanimous; 0.75 is "
        "three members in four holding the position against the fourth, on average. 0.5 to 1; "
        "default 0.75.",
    ),
    value(
        "--max-conflict --tau",
        "NUMBER",
        "How much conflict between members a package may hold. 0 is unanimous; 0.18 is "
        "nine equal members against one; 0.5 is an even split. 0 to 0.5; default 0.25.",
    ),
    value(
        "--min-agent-share --gamma-p",
        "SHARE",
        "The share of all agents, by heads, that the clique must have. With 0.5, it "
        "needs 5 of 10. 0 to 1; default 0.",
    ),
    value(
        "--min-issue-share --gamma-t",
        "SHARE",
        "The share of the issues that the best package must cover. With 0.5, it needs "
        "15 of 30. 0 to 1; default 0.5, or less if --order asks for fewer.",
    ),
    value("--order -L", "N", "Look for packages of exactly N issues."),
    value(
        "--consistency-bands",
        "LOW,HIGH",
        "Consistency up to LOW is conflict, and from HIGH alliance. With the default "
        "0.65,0.85, an issue at 0.9 is one of alliance.",
    ),
    value(
        "--conflict-bands",
        "LOW,HIGH",
        "Non-consistency up to LOW is alliance, and from HIGH conflict. With the default "
        "0.15,0.35, an issue at 0.4 is one of conflict.",
    ),
)

CONSTRAINTS = section(
    "Constraints",
    values("--require", "ISSUES", "Issues that every package must hold, such as Wages,Hours."),
    values("--exclude", "ISSUES", "Issues to take off the table."),
    values("--veto", "NAMES", "Members who bar every issue on which they would have to give way."),
)

JOINT = section(
    "Constraints",
    switch("--joint", "Look for packages that pass both measures at once."),
    value(
        "--time-limit",
        "SECONDS",
        "How long --joint may search before it gives its best so far. Default 60.",
    ),
)

GAPS = section(
    "Missing ratings",
    value(
        "--missing",
        "RULE",
        "What an empty cell means. skip (default): an issue is judged by those who "
        "rated it. neutral: it counts as 0. error: stop.",
    ),
    value(
        "--min-coverage",
        "SHARE",
        "Leave out an issue that fewer than this share of the members rated. With 0.5, "
        "half must have rated it. 0 to 1; default 0.05.",
    ),
)

WEIGHTS = section(
    "Weights",
    value(
        "--agent-weights",
        "SOURCE",
        "Each agent's power: a file of names and weights, equal, or ahp:FILE "
        "for a table of pairwise comparisons.",
    ),
    value(
        "--issue-weights",
        "SOURCE",
        "Each issue's importance: the same, or entropy or max-deviation to "
        "derive it from the ratings.",
    ),
)

READING = section(
    "Reading the table (only where a message asks)",
    switch("--transpose", "The rows are issues, not agents."),
    value(
        "--long", "AGENT,ISSUE,RATING", "The table has a row per rating, in these three columns."
    ),
    switch("--header/--no-header", "Whether the first row holds names."),
    value("--name-column", "NAME|none", "The column that names the rows."),
    value("--weight-column", "NAME|none", "The column that weighs the rows."),
    values("--ignore", "COLUMNS", "Columns that are not issues."),
    values("--codes", "CODES", "What the cells mean, as in 1=for,2=neutral,3=against,9=missing."),
    value(
        "--scale",
        "LOW:HIGH",
        "Graded ratings from numbers. With 1:5, 1 is fully against and 5 fully for.",
    ),
    value("--graded", "5|7", "Graded ratings from five- or seven-point agreement wording."),
    value(
        "--orthopair",
        "Q",
        "Graded ratings from pairs (support, opposition). Q is 1 for intuitionistic, "
        "2 for Pythagorean.",
    ),
    value("--sheet", "NAME", "A workbook's sheet, by name or number."),
    value("--encoding", "NAME", "The text's encoding, such as cp1252."),
    value("--decimal", ".|,", "The decimal mark in weights."),
)

TABLE = [*WEIGHTS, *READING]
MODEL = [*THRESHOLDS, *CONSTRAINTS, *GAPS, *TABLE]
ANALYSIS = [*CLIQUE, *THRESHOLDS, *CONSTRAINTS, *JOINT, *GAPS, *TABLE]
