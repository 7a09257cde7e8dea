"""The options that a browser may set, with their labels. None of them names a file or a host."""

from trisect.analyses.core.options import DealOptions, Options, RelationOptions, SearchOptions
from trisect.base.option import Option, options_of

OF_A_QUESTION = {
    "clique": "Who must agree",
    "by": "Group by",
    "where": "Only",
    "min_consistency": "Agreement needed",
    "order": "Size of the package",
    "require": "Required",
    "exclude": "Off the table",
    "veto": "Veto",
    "settle": "Settled",
    "with_": "Must be in",
    "without": "Must stay out",
    "quota": "Quota",
    "rank_by": "Fewest members first",
    "stability": "Say which coalitions hold",
    "apart": "Keep apart",
    "max_members": "Most members",
    "oversized": "Allow members to spare",
    "decided": "Only issues with a position",
    "across": "Backed by every group of",
    "measure": "Measure",
    "max_conflict": "Conflict allowed",
    "joint": "Both measures at once",
    "support_margin": "Lead needed for",
    "oppose_margin": "Lead needed against",
    "min_issue_share": "Least share of the issues",
    "min_agent_share": "Least share of the agents",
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
    "label_column": "Column of the issues' texts",
    "codes": "Meanings of the words",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
}
LABELS = OF_A_QUESTION | OF_A_READING

_KINDS = (Options, DealOptions, SearchOptions, RelationOptions)
OPTIONS: dict[str, Option] = {
    name: option for kind in _KINDS for name, option in options_of(kind).items() if name in LABELS
}
CHOICES = {
    "measure": ("consistency", "non-consistency"),
    "missing": ("skip", "neutral", "error"),
    "distance": ("plain", "weighted", "pawlak", "yao"),
    "graded": ("auto", "5", "7"),
}
