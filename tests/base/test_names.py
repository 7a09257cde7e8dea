import pytest

import trisect


def test_a_directory_keeps_the_methods_of_the_first_release():
    table = trisect.example("middle-east")
    assert table.agent_directory.position(name="egypt", what="clique") == 1
    assert table.issue_directory.positions(names="t3,t1,t3", what="require").tolist() == [0, 2]
    assert table.issue_directory.positions(None, "require").tolist() == []
    with pytest.raises(trisect.InputError, match="clique: there is no agent"):
        table.agent_directory.position("Peru", "clique")
