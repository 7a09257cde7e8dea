"""The flags that commands share. Values pass as text to the library, which checks them."""

from typing import Annotated

import typer

from trisect.cli.groups import Flags, Text, Texts, flag
from trisect.cli.reading_flags import ReadingFlags

Table = Annotated[
    str,
    typer.Argument(
        metavar="TABLE",
        help="A file, - for standard input, or example:middle-east, example:nba or example:gansu.",
        show_default=False,
    ),
]


class CliqueFlags(Flags):
    """Who is at the table."""

    clique: Annotated[
        Texts,
        flag(
            "--clique",
            takes="NAMES",
            help='The agents who must agree, such as A,B or "DOE, Jane",B. Default: everyone.',
        ),
    ] = None
    where: Annotated[
        Texts,
        flag(
            "--where",
            takes="COLUMN=VALUE",
            help="Choose the clique by an attribute column, such as party=democrat.",
        ),
    ] = None


class WeightFlags(Flags):
    """Weights in place of the table's."""

    agent_weights: Annotated[
        Text,
        flag(
            "--agent-weights",
            takes="SOURCE",
            help="Each agent's power: a file of names and weights, equal, or ahp:FILE "
            "for a table of pairwise comparisons.",
        ),
    ] = None
    issue_weights: Annotated[
        Text,
        flag(
            "--issue-weights",
            takes="SOURCE",
            help="Each issue's importance: the same, or entropy or max-deviation to "
            "derive it from the ratings.",
        ),
    ] = None


class GapFlags(Flags):
    """Missing ratings."""

    missing: Annotated[
        Text,
        flag(
            "--missing",
            takes="RULE",
            help="What an empty cell means. skip (default): an issue is judged by those who "
            "rated it. neutral: it counts as 0. error: stop.",
        ),
    ] = None
    min_coverage: Annotated[
        Text,
        flag(
            "--min-coverage",
            takes="SHARE",
            help="Leave out an issue that fewer than this share of the members rated. With 0.5, "
            "half must have rated it. 0 to 1; default 0.05.",
        ),
    ] = None


class ThresholdFlags(Flags):
    """The parameters of the paper's models."""

    measure: Annotated[
        Text,
        flag(
            "--measure",
            takes="NAME",
            help="consistency (how close the members are to the clique's position) or "
            "non-consistency (how far they are from each other). Default: both, or consistency "
            "where one is needed.",
        ),
    ] = None
    support_margin: Annotated[
        Text,
        flag(
            "--support-margin",
            "--mu",
            takes="NUMBER",
            help="The clique is for an issue if the share of its weight for it exceeds the share "
            "against by more than this. With 0.3, 70% against 30% is for, and 60% against 40% is "
            "left open. 0 to 1; default 0.3.",
        ),
    ] = None
    oppose_margin: Annotated[
        Text,
        flag(
            "--oppose-margin",
            "--nu",
            takes="NUMBER",
            help="The same for being against, as a negative number. With -0.5, the clique is "
            "against at 20% for and 80% against, but not at 30% and 70%. -1 to 0; default: minus "
            "the support margin.",
        ),
    ] = None
    min_consistency: Annotated[
        Text,
        flag(
            "--min-consistency",
            "--lambda",
            takes="NUMBER",
            help="How united the clique must be for a package to pass. 1 is unanimous; 0.75 is "
            "three members in four holding the position against the fourth, on average. 0.5 to 1; "
            "default 0.75.",
        ),
    ] = None
    max_conflict: Annotated[
        Text,
        flag(
            "--max-conflict",
            "--tau",
            takes="NUMBER",
            help="How much conflict between members a package may hold. 0 is unanimous; 0.18 is "
            "nine equal members against one; 0.5 is an even split. 0 to 0.5; default 0.25.",
        ),
    ] = None
    min_agent_share: Annotated[
        Text,
        flag(
            "--min-agent-share",
            "--gamma-p",
            takes="SHARE",
            help="The share of all agents, by heads, that the clique must have. With 0.5, it "
            "needs 5 of 10. 0 to 1; default 0.",
        ),
    ] = None
    min_issue_share: Annotated[
        Text,
        flag(
            "--min-issue-share",
            "--gamma-t",
            takes="SHARE",
            help="The share of the issues that the best package must cover. With 0.5, it needs "
            "15 of 30. 0 to 1; default 0.5, or less if --order asks for fewer.",
        ),
    ] = None
    order: Annotated[
        Text, flag("--order", "-L", takes="N", help="Look for packages of exactly N issues.")
    ] = None
    consistency_bands: Annotated[
        Text,
        flag(
            "--consistency-bands",
            takes="LOW,HIGH",
            help="Consistency up to LOW is conflict, and from HIGH alliance. With the default "
            "0.65,0.85, an issue at 0.9 is one of alliance.",
        ),
    ] = None
    conflict_bands: Annotated[
        Text,
        flag(
            "--conflict-bands",
            takes="LOW,HIGH",
            help="Non-consistency up to LOW is alliance, and from HIGH conflict. With the default "
            "0.15,0.35, an issue at 0.4 is one of conflict.",
        ),
    ] = None


class ConstraintFlags(Flags):
    """What a package must and may not hold."""

    require: Annotated[
        Texts, flag("--require", takes="ISSUES", help="Issues that every package must hold.")
    ] = None
    exclude: Annotated[
        Texts, flag("--exclude", takes="ISSUES", help="Issues to take off the table.")
    ] = None
    veto: Annotated[
        Texts,
        flag(
            "--veto",
            takes="NAMES",
            help="Members who bar every issue on which they would have to give way.",
        ),
    ] = None


class JointFlags(Flags):
    """Both measures at once."""

    joint: Annotated[
        bool, flag("--joint", help="Look for packages that pass both measures at once.")
    ] = False
    time_limit: Annotated[
        Text,
        flag(
            "--time-limit",
            takes="SECONDS",
            help="How long --joint may search before it gives its best so far. Default 60.",
        ),
    ] = None


class TableFlags(ReadingFlags, WeightFlags):
    """How to read and weigh the table."""


class ModelFlags(TableFlags, GapFlags, ConstraintFlags, ThresholdFlags):
    """Everything but the choice of the clique."""


class AnalysisFlags(JointFlags, ModelFlags, CliqueFlags):
    """All that an analysis of one clique takes."""
