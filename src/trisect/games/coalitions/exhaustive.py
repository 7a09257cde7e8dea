"""One block of the search through all candidates."""

from collections.abc import Sequence

from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.question import Question
from trisect.games.coalitions.screen import Screen


def search_block(question: Question, block: Sequence[Partials]) -> Leaderboard:
    """The best cliques of a block. None is pruned by its parts, since CM is not monotone."""
    board, screen = Leaderboard(question.top), Screen(question)
    for batch in Tree(question.rules).candidates(block):
        board.examined += len(batch)
        for start in range(0, len(batch), screen.chunk):
            floor = None if board.last is None else float(board.last.score)
            estimates, unranked = screen(batch[start : start + screen.chunk], floor)
            board.unranked += unranked
            if len(estimates.scores):
                board.settle(estimates, question, screen)
    return board
