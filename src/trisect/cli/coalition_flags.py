"""The flags of the coalition search."""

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
