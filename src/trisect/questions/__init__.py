"""The list of questions, which the command line, the report and the workbench all walk.

Each has a folder of its name, which is imported only when it is asked. There ``function.py`` has
the public function and its ``USAGE``, ``view.py`` has ``view``, and ``chart.py`` has ``chart``.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

from trisect.render.blocks import Block
from trisect.table.situation import Situation

if TYPE_CHECKING:
    from trisect.questions.core.study import Study


@dataclass(frozen=True)
class Usage:
    """How the front ends ask a question. ``options`` has those too that Python takes by position.

    The ``idle`` ones have no effect here. They are accepted, and shown nowhere.

    A page holds the keywords of all questions at once, and this one ``passes_over`` some of its
    own there. ``page_defaults`` gives the keywords that it adds there, for a table and those asked.
    A report has it unasked where it ``is_usual`` and ``is_quick``. That budget is one of work and
    not of time, so that the same input gives the same page.
    """

    options: type
    idle: tuple[str, ...] = ()
    passes_over: tuple[str, ...] = ()
    page_defaults: Callable[[Situation, Mapping[str, Any]], dict[str, Any]] = lambda *_: {}
    is_usual: Callable[["Study"], bool] = lambda _: False
    is_quick: Callable[["Study"], bool] = lambda _: True


@dataclass(frozen=True)
class Question:
    """``name`` is that of the function, the command, the folder and the report's section.

    ``title`` names it on a page, and ``help`` on the command line, where the ``common`` keywords
    are explained and the ``required`` ones demanded. ``place`` is its address in the workbench,
    which has a tab for it, or else an entry under "More".
    """

    name: str
    title: str
    help: str
    _: KW_ONLY
    common: str
    required: tuple[str, ...] = ()
    place: str
    has_tab: bool = True
    has_chart: bool = True

    @property
    def function(self) -> Callable[..., Any]:
        """The public function."""
        return cast("Callable[..., Any]", self._part("function", self.name))

    @property
    def usage(self) -> Usage:
        """Its options, and the report's budget."""
        return cast("Usage", self._part("function", "USAGE"))

    @property
    def takes(self) -> tuple[str, ...]:
        """The keywords of a page that bear on it."""
        usage = self.usage
        unused = {*usage.idle, *usage.passes_over}
        return tuple(each for each in usage.options.__annotations__ if each not in unused)

    def gave(self, result: object) -> bool:
        """Whether a result is of the kind that its function returns."""
        return isinstance(result, self.function.__annotations__["return"])

    def view(self, result: Any) -> Iterable[Block]:
        """What a result says, for any medium to draw."""
        return cast("Iterable[Block]", self._part("view", "view")(result))

    def chart(self, result: Any, axes: Any) -> None:
        """Draw a result on a Matplotlib Axes."""
        self._part("chart", "chart")(result, axes)

    def _part(self, module: str, name: str) -> Any:
        return getattr(import_module(f"{__name__}.{self.name}.{module}"), name)


_IN_ORDER = (
    Question(
        "solve",
        "Package",
        "What can this clique agree on?\n\n"
        "Says how each issue stands, and finds the package of issues that they can settle.\n\n"
        "Example: trisect solve example:nba --clique p1,p2,p3,p6,p9 --lambda 0.94",
        common="clique by order min_consistency support_margin require exclude veto decided "
        "across quota chamber all output",
        place="package",
    ),
    Question(
        "deal",
        "Fair deal",
        "What would be a fair deal on every issue?\n\n"
        "Trades issues so that nobody gives up more than their weight warrants. The table holds "
        "ratings, or is a score sheet of options and points.\n\n"
        "Example: trisect deal example:middle-east --clique Israel,Egypt,Jordan",
        common="clique by priorities settle walk_away budget holdouts offer for_ output",
        place="deal",
    ),
    Question(
        "groups",
        "Groups",
        "What unites and what divides a crowd?\n\n"
        "Finds the opinion groups of a poll, or takes the table's own, and says what sets each "
        "apart, with margins of error.\n\nExample: trisect groups example:poll",
        common="find_groups across where min_rated plot output",
        place="groups",
    ),
    Question(
        "coalitions",
        "Coalitions",
        "Who should form the clique?\n\n"
        "Ranks the coalitions that reach the quota by the best package that each can agree on.\n\n"
        "Example: trisect coalitions example:gansu --quota 60% --with Lanzhou",
        common="quota chamber with_ without apart rules_out max_members rank_by stability top by "
        "output",
        place="coalitions",
    ),
    Question(
        "power",
        "Power",
        "Who has the power?\n\n"
        "Gives each agent's share of the power by weight alone, and where a majority must also "
        "agree.\n\nExample: trisect power example:gansu --quota 2/3 --lambda 0.8",
        common="quota chamber min_agent_share min_consistency by plot output",
        place="power",
    ),
    Question(
        "relations",
        "Alliances",
        "Who is allied with whom?",
        common="clique by issues bands min_shared plot output",
        place="alliances",
    ),
    Question(
        "sweep",
        "How stable",
        "How much does the answer depend on my thresholds?\n\n"
        "Example: trisect sweep example:nba --vary mu=0:1:0.2 --vary nu=0:-1:-0.2",
        common="clique vary jitter plot output",
        place="stability",
    ),
    Question(
        "strategies",
        "All packages that pass",
        "List the packages that pass, best first.",
        common="clique limit order min_consistency require output",
        place="strategies",
        has_tab=False,
        has_chart=False,
    ),
    Question(
        "evaluate",
        "A package of your own",
        "How good is this package, and who gives way?",
        common="strategy clique min_consistency output",
        required=("strategy",),
        place="evaluate",
        has_tab=False,
        has_chart=False,
    ),
    Question(
        "compare",
        "Earlier models",
        "What would the earlier models say?\n\n"
        "Sets ten earlier models beside ours. It needs --order.\n\n"
        "Example: trisect compare example:nba --order 3",
        common="order clique stance_share output",
        place="compare",
        has_tab=False,
        has_chart=False,
    ),
    Question(
        "show",
        "How it was read",
        "How was my file read?\n\n"
        "With -o FILE.csv or FILE.xlsx, saves a clean table that reads back the same.",
        common="columns codes scale transpose by output",
        place="show",
        has_tab=False,
        has_chart=False,
    ),
)
QUESTIONS = {question.name: question for question in _IN_ORDER}
