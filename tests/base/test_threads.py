"""The limit on the linear algebra library's threads."""

from threadpoolctl import ThreadpoolController

from trisect.base import threads


def test_users_that_overlap_leave_the_threads_as_they_were(monkeypatch):
    blas = ThreadpoolController().select(user_api="blas")
    monkeypatch.setattr(threads, "_controller", lambda: blas)

    def counts():
        return {library["num_threads"] for library in blas.info()}

    with blas.limit(limits=2):
        first, second = threads.single_threaded(), threads.single_threaded()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        while_in_use = counts()
        second.__exit__(None, None, None)
        assert (while_in_use, counts()) == ({1}, {2})
