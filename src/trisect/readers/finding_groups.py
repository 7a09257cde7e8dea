"""Giving a table the attribute ``opinion-group``."""

import hashlib
from dataclasses import replace

import numpy as np

from trisect.base.errors import InputError, mention
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices
from trisect.measures.opinion_groups import FEWEST_MEMBERS, Crowd, fewest_ratings
from trisect.readers.options import AUTO
from trisect.table.groups import NO_GROUP, OPINION_GROUP, GroupSearch
from trisect.table.ratings import Ratings
from trisect.table.situation import Situation

# A report and the workbench prepare one table anew for each question.
_RECENT: dict[object, tuple[Indices, GroupSearch]] = {}
_MOST_RECENT = 16


def with_opinion_groups(table: Situation, wanted: int | str) -> Situation:
    """The table with each agent's opinion group. ``wanted`` is how many, or ``AUTO``."""
    key = _cache_key(table.ratings), wanted
    found = _RECENT.get(key) or _search(table.ratings, wanted)
    if len(_RECENT) >= _MOST_RECENT:
        _RECENT.clear()
    codes, search = _RECENT[key] = found
    agents = table.agent_roster
    names = ["" if code == NO_GROUP else str(code + 1) for code in codes.tolist()]
    agents = replace(agents, attributes={**agents.attributes, OPINION_GROUP: names})
    notes = (*table.origin.notes, _note(codes, search))
    origin = replace(table.origin, reads_from=None, notes=notes, group_search=search)
    return Situation.of(table.ratings, agents, table.issue_roster, table.priorities, origin)


def _cache_key(ratings: Ratings) -> object:
    steps = ratings.steps
    digest = hashlib.sha256(
        repr(steps.tolist()).encode() if steps.dtype == object else steps.tobytes()
    )
    digest.update(ratings.mask.tobytes())
    return ratings.shape, ratings.scale, digest.digest()


def _search(ratings: Ratings, wanted: int | str) -> tuple[Indices, GroupSearch]:
    crowd, enough = Crowd(ratings), fewest_ratings(ratings.shape[1])
    fewest = 2 * FEWEST_MEMBERS if wanted == AUTO else max(int(wanted), 2)
    asked = "groups" if wanted == AUTO else counted(int(wanted), "group")
    if len(crowd.placed) < fewest:
        raise InputError(
            f"Finding {asked} takes at least {fewest} agents with {counted(enough, 'rating')} or "
            f"more. This table has {len(crowd.placed):,}.",
            option="find_groups",
        )
    groups = crowd.best_number() if wanted == AUTO else int(wanted)
    if groups > crowd.patterns:
        raise InputError(
            f"{mention('find_groups', wanted)} is too many: the agents rate in only "
            f"{counted(crowd.patterns, 'way')}.",
            option="find_groups",
        )
    stability, are_real = crowd.stability(groups), crowd.predicts_better(groups)
    search = GroupSearch(groups, stability, are_real, enough, was_told=wanted != AUTO)
    return crowd.codes(groups), search


def _note(codes: Indices, search: GroupSearch) -> str:
    sizes = [f"{size:,}" for size in np.bincount(codes[codes != NO_GROUP]).tolist()]
    if len(sizes) > 1:
        note = (
            f"A heuristic search gave {len(sizes)} opinion groups, of {listed(sizes)}, with a "
            f"stability of {search.stability:.2f}."
        )
    elif search.was_told:
        note = "All are taken as one opinion group."
    else:
        note = "A heuristic search gave one opinion group."
    if unplaced := int((codes == NO_GROUP).sum()):
        too_few = counted(search.fewest_ratings, "rating")
        note += f" In no group, with fewer than {too_few}: {counted(unplaced, 'agent')}."
    return note
