"""The flags that belong to a single command."""

from trisect.cli.declare import section, switch, value, values

COALITIONS = section(
    "Coalitions",
    value(
        "--quota",
        "QUOTA",
        "What a coalition needs: a weight such as 76, or a share such as 60% or 2/3. "
        "Default: more than half the weight.",
    ),
    values("--with with_", "NAMES", "Agents who must be members."),
    values("--without", "NAMES", "Agents who may not be members."),
    values("--apart", "A,B", "Two agents who won't sit together. May be repeated."),
    value("--max-members", "N", "The most members."),
    switch("--oversized", "Also rank coalitions with members to spare."),
    value("--top", "N", "How many to list; 0 for all. Default 10."),
    switch(
        "--exhaustive/--local",
        "Try every coalition, or search heuristically. "
        "Default: every one, up to 24 agents or where few are allowed.",
    ),
    value("--seed", "N", "The seed of the local search. Default 0."),
    value("--workers", "N", "Use N of this machine's cores."),
    value("--scheduler", "ADDRESS", "Use the Dask cluster at this address."),
)

SWEEP = section(
    "What to vary",
    values(
        "--vary",
        "NAME=VALUES",
        "One or two of mu, nu, lambda, tau, gamma-t and order, over a range "
        "(mu=0:1:0.2) or a list (mu=0,0.2). Without it: how far each threshold can move.",
    ),
    values("--issues", "ISSUES", "Also show the position on these, and their degrees."),
    value(
        "--jitter",
        "SHARE",
        "Change every weight at random by up to this much, such as 20%, "
        "and count how often the answer survives.",
    ),
    value("--trials", "N", "Draws for --jitter. Default 200."),
    value("--seed", "N", "The seed of --jitter. Default 0."),
)

RELATIONS = section(
    "Pairs",
    values("--issues", "ISSUES", "The issues to judge by. Default: all."),
    value(
        "--distance",
        "NAME",
        "plain (default): 0 for equal views, 1 for opposite ones. weighted: "
        "the paper's, which shrinks where weights differ. pawlak or yao: the earlier models'.",
    ),
    value(
        "--bands",
        "LOW,HIGH",
        "Allied up to LOW, and in conflict from HIGH. Default 1/3,2/3, or 1/2,1/2 with pawlak.",
    ),
    value(
        "--losses",
        "CC,NC,AC,AA,NA,CA",
        "The bands from what mistakes cost: NC is the loss of "
        "calling a pair neutral that is in conflict. 0,2,6,0,2,6 gives 1/3,2/3.",
    ),
    value("--max-alliances", "N", "Stop after this many; 0 for all. Default 1000."),
)
