"""The options that a browser may set, with their labels. None of them names a file or a host."""

from trisect.base.option import Option, options_of
from trisect.questions import QUESTIONS
from trisect.questions.core.wording import THRESHOLD_NAMES

OF_A_QUESTION = {
    "clique": "Who must agree",
    "find_groups": "Opinion groups",
    "by": "Group by",
    "where": "Only",
    "strategy": "The issues in it",
    "order": "Size of the package",
    "limit": "Limit",
    "require": "Required",
    "exclude": "Off the table",
    "veto": "Veto",
    "settle": "Settled",
    "walk_away": "Walk-away point",
    "essential": "Essential",
    "holdouts": "How many may refuse",
    "budget": "Budget",
    "offer": "Offer",
    "for_": "Only for",
    "shared": "Only what all may see",
    "with_": "Must be in",
    "without": "Must stay out",
    "quota": "Quota",
    "chamber": "Further chamber",
    "rank_by": "Fewest members first",
    "stability": "Say which coalitions hold",
    "apart": "Keep apart",
    "rules_out": "Rules out",
    "max_members": "Most members",
    "oversized": "Allow members to spare",
    "decided": "Only issues with a position",
    "across": "Backed by every group of",
    "measure": "Measure",
    "joint": "Both measures at once",
    **THRESHOLD_NAMES,
    "missing": "Empty cells",
    "min_coverage": "Least share of raters",
    "min_rated": "Least ratings per agent",
    "min_dissent": "Least dissent on an issue",
    "issues_where": "Only issues with",
    "coarse": "Ignore degrees of agreement",
    "distance": "Distance",
    "bands": "Allied up to, in conflict from",
    "min_shared": "Least issues in common",
    "time_limit": "Seconds to search",
}
OF_A_READING = {
    "transpose": "The rows are issues",
    "sheet": "Sheet",
    "skip_hidden": "Leave out hidden rows and columns",
    "header": "The first row holds names",
    "header_rows": "Rows in the header",
    "skip_rows": "Rows to skip at the top",
    "skip_last": "Rows to skip at the end",
    "scale": "Numbers on a scale",
    "graded": "Keep degrees of agreement",
    "orthopair": "Pairs of degrees",
    "long": "A row per rating",
    "columns": "Columns of ratings",
    "ignore": "Columns to leave out",
    "name_column": "Column of names",
    "weight_column": "Column of weights",
    "chamber": OF_A_QUESTION["chamber"],
    "label_column": "Column of the issues' texts",
    "codes": "Meanings of the words",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
}
LABELS = OF_A_QUESTION | OF_A_READING

OPTIONS: dict[str, Option] = {
    name: option
    for question in QUESTIONS.values()
    for name, option in options_of(question.usage.options).items()
    if name in LABELS
}
# The command line takes several quotas only to say that the last counts.
REPEATING = {name for name, option in OPTIONS.items() if option.repeats} - {"quota"}
# The words for each value of a drop-down. The empty value is the default.
CHOICES = {
    "find_groups": {
        "": "the table’s own, if it has any",
        "auto": "automatic",
        **{str(number): str(number) for number in range(1, 9)},
    },
    "measure": {
        "": "consistency, with the other as a check",
        "consistency": "consistency only",
        "non-consistency": "non-consistency only",
    },
    "missing": {
        "": "leave them out",
        "neutral": "count them as neutral",
        "error": "refuse the table",
    },
    "distance": {
        "": "plain",
        "weighted": "weighted",
        "pawlak": "Pawlak’s",
        "yao": "Yao’s",
    },
    "header": {"": "work it out", "true": "yes", "false": "no"},
    "graded": {
        "": "no: only for, neutral and against",
        "auto": "yes, as each column has them",
        "5": "yes, in five steps",
        "7": "yes, in seven steps",
    },
}
# The word for each rating, on the import screen and in the editor.
MEANINGS = {
    "1": "for",
    "0.5": "partly for",
    "0": "neutral",
    "-0.5": "partly against",
    "-1": "against",
    "missing": "no answer",
}
# Nothing can be in both lists, so a click for one takes it from the other.
OPPOSITES = {"require": "exclude", "exclude": "require", "with_": "without", "without": "with_"}
# The deal has controls of its own for these.
OF_THE_TERMS = ("walk_away", "essential", "holdouts", "budget", "offer")
# These come with a download or with the switch that hides private figures, and have no field.
OF_THE_READER = ("for_", "shared")
# In place of an option's own help, where that speaks the model's or the terminal's language.
HELP = {
    "strategy": "One issue on each line.",
    "limit": "How many packages to list. Usually 20, and 0 is all.",
    "clique": "One name on each line. Empty is everyone.",
    "with_": "One name on each line.",
    "without": "One name on each line.",
    "veto": "One name on each line. They bar every issue on which they would be outvoted.",
    "apart": "Two who won’t sit together, as in Greens,Liberals. One pair on each line.",
    "rules_out": "Who won’t sit with whom, as in Greens=Liberals,Right. One list on each line.",
    "chamber": "A column that holds the seats of a further chamber, such as senate.",
    "find_groups": "Find those who rate alike. The groups are then a column, opinion-group.",
    "max_members": "No coalition has more members than this.",
    "oversized": "Also list coalitions that would keep their majority without one of the members.",
    "decided": "Keep the issues that stay open out of the package.",
    "across": "Keep to the issues on which all of these groups lean the same way.",
    "measure": (
        "Consistency is how close the members are to their common position. Non-consistency is "
        "how far they are from each other."
    ),
    "min_consistency": "0.5 is an even split, and 1 unanimous. Usually 0.75.",
    "max_conflict": (
        "For the check by non-consistency. 0 is unanimous, and 0.5 an even split. Usually 0.25."
    ),
    "support_margin": (
        "How far “for” must lead to be the common position. With the usual 0.3, 70% against 30% "
        "is enough, and 60% against 40% stays open."
    ),
    "oppose_margin": "The same for “against”, with a minus, such as -0.5. Usually the same lead.",
    "min_issue_share": "How much the package must cover. The usual 0.5 is 15 issues of 30.",
    "min_agent_share": "How many of everyone must take part, by heads. 0.5 is 5 of 10.",
    "missing": "If they are left out, each issue is judged by those who answered.",
    "min_rated": "Leave out those who answered fewer issues than this, such as 10 or 50%.",
    "min_dissent": (
        "Leave out the issues that next to nobody contests: with 2.5%, those whose smaller side "
        "is below that."
    ),
    "issues_where": "If the issues come with details such as a year: year=2022.",
    "coarse": "Count “partly for” as for, and “partly against” as against.",
    "distance": (
        "How to tell how far apart two are. Plain is 0 for the same views and 1 for opposite "
        "ones. The others come from the research papers."
    ),
    "bands": "Two distances between 0 and 1. Usually 1/3,2/3.",
    "min_shared": "Two who both answered fewer issues than this are not compared.",
    "time_limit": "After this long, a search gives the best that it has found. Usually 60.",
    "transpose": "Tick this if each row is an issue, and each column a party or a person.",
    "header": "Say no if the first row already holds positions.",
    "graded": "Whether “strongly agree” counts for more than “agree”.",
    "long": (
        "If each row holds one answer: the columns of who, the issue and the answer, as in "
        "name,query,vote."
    ),
    "label_column": "Where the rows are issues or single answers, the column with their wording.",
    "encoding": "Only if letters come out wrong: how the file stores them, such as cp1252.",
}
