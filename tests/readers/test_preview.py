"""``preview`` gives what ``read`` gives, or else its refusal with what could mend it."""

import pytest

import trisect

TYPO = "who,weight,Tax,Rail\nAl,2,yes,no\nBo,1,no,yse\nCy,2,yes,yes\n"


def test_a_table_that_reads(write):
    path = write(TYPO)
    preview = trisect.preview(path, codes="yse=missing")
    assert (preview.table, preview.refusal) == (trisect.read(path, codes="yse=missing"), None)
    assert preview.words == {"yes": 1, "no": -1, "yse": None}


def test_a_refused_cell_comes_with_its_neighbours_and_the_likely_roles(write):
    path = write(TYPO)
    preview = trisect.preview(path)
    with pytest.raises(trisect.InputError) as refused:
        trisect.read(path)
    assert (preview.table, str(preview.refusal)) == (None, str(refused.value))
    assert (preview.words, preview.unknown) == ({"yes": 1, "no": -1}, ("yse",))
    assert [column.role for column in preview.columns] == ["names", "weights", "issue", "issue"]
    excerpt = preview.excerpt
    assert (excerpt.row, excerpt.header[excerpt.column]) == (3, "Rail")
    assert excerpt.rows[3][excerpt.column] == "yse"


def test_a_bad_weight_is_no_unknown_word(write):
    preview = trisect.preview(write("who,weight,Tax\nAl,2,yes\nBo,much,no\n"))
    assert preview.unknown == ()
    assert preview.excerpt.rows[3][preview.excerpt.column] == "much"


@pytest.mark.parametrize("options", [{}, {"skip_rows": "x"}, {"columns": "none such"}])
@pytest.mark.parametrize("content", [b"", b"\0\1", b"{", b"PK\3\4"])
def test_a_file_with_no_cells_has_only_its_refusal(write, content, options):
    preview = trisect.preview(write(content), **options)
    assert isinstance(preview.refusal, trisect.InputError)
    assert (preview.table, preview.excerpt) == (None, None)
