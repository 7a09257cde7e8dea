"""The flags that belong to a single command."""

from typing import Annotated

from trisect.cli.groups import Flags, Text, Texts, flag


class CoalitionFlags(Flags):
    """Which cliques are ranked, and how they are found."""

    quota: Annotated[
        Text,
        flag(
            "--quota",
            takes="QUOTA",
            help="What a coalition needs: a weight such as 76, or a share such as 60% or 2/3. "
            "Default: more than half the weight.",
        ),
    ] = None
    with_: Annotated[Texts, flag("--with", takes="NAMES", help="Agents who must be members.")] = (
        None
    )
    without: Annotated[
        Texts, flag("--without", takes="NAMES", help="Agents who may not be members.")
    ] = None
    apart: Annotated[
        Texts,
        flag("--apart", takes="A,B", help="Two agents who won't sit together. May be repeated."),
    ] = None
    max_members: Annotated[Text, flag("--max-members", takes="N", help="The most members.")] = None
    oversized: Annotated[
        bool, flag("--oversized", help="Also rank coalitions with members to spare.")
    ] = False
    top: Annotated[
        Text, flag("--top", takes="N", help="How many to list; 0 for all. Default 10.")
    ] = None
    exhaustive: Annotated[
        bool | None,
        flag(
            "--exhaustive/--local",
            help="Try every coalition, or search heuristically. "
            "Default: every one, up to 24 agents or where few are allowed.",
        ),
    ] = None
    seed: Annotated[
        Text, flag("--seed", takes="N", help="The seed of the local search. Default 0.")
    ] = None
    workers: Annotated[
        Text, flag("--workers", takes="N", help="Use N of this machine's cores.")
    ] = None
    scheduler: Annotated[
        Text, flag("--scheduler", takes="ADDRESS", help="Use the Dask cluster at this address.")
    ] = None


class SweepFlags(Flags):
    """What to vary."""

    vary: Annotated[
        Texts,
        flag(
            "--vary",
            takes="NAME=VALUES",
            help="One or two of mu, nu, lambda, tau, gamma-t and order, over a range "
            "(mu=0:1:0.2) or a list (mu=0,0.2). Without it: how far each threshold can move.",
        ),
    ] = None
    issues: Annotated[
        Texts,
        flag(
            "--issues", takes="ISSUES", help="Also show the position on these, and their degrees."
        ),
    ] = None
    jitter: Annotated[
        Text,
        flag(
            "--jitter",
            takes="SHARE",
            help="Change every weight at random by up to this much, such as 20%, "
            "and count how often the answer survives.",
        ),
    ] = None
    trials: Annotated[
        Text, flag("--trials", takes="N", help="Draws for --jitter. Default 200.")
    ] = None
    seed: Annotated[Text, flag("--seed", takes="N", help="The seed of --jitter. Default 0.")] = None


class RelationFlags(Flags):
    """How pairs are measured and split."""

    issues: Annotated[
        Texts, flag("--issues", takes="ISSUES", help="The issues to judge by. Default: all.")
    ] = None
    distance: Annotated[
        Text,
        flag(
            "--distance",
            takes="NAME",
            help="plain (default): 0 for equal views, 1 for opposite ones. weighted: "
            "the paper's, which shrinks where weights differ. pawlak or yao: the earlier models'.",
        ),
    ] = None
    bands: Annotated[
        Text,
        flag(
            "--bands",
            takes="LOW,HIGH",
            help="Allied up to LOW, and in conflict from HIGH. Default 1/3,2/3, or "
            "1/2,1/2 with pawlak.",
        ),
    ] = None
    losses: Annotated[
        Text,
        flag(
            "--losses",
            takes="CC,NC,AC,AA,NA,CA",
            help="The bands from what mistakes cost: NC is the loss of "
            "calling a pair neutral that is in conflict. 0,2,6,0,2,6 gives 1/3,2/3.",
        ),
    ] = None
    max_alliances: Annotated[
        Text, flag("--max-alliances", takes="N", help="Stop after this many. Default 1000.")
    ] = None
