from newton_anderson.presentation.table_layout import Column, Table, to_latex


def latex_of(groups, width=None):
    return to_latex(Table("t", "Caption", [Column("Text", width=width)], groups, ["t.csv"]))


def rows_before_possible_breaks(text):
    body = text.partition(r"\endhead")[2].splitlines()
    return [line.split()[0] for line in body if r"\\" in line and r"\\*" not in line]


def test_a_table_floats_only_if_it_fits_on_a_page():
    assert r"\begin{table}" in latex_of([[["row"]]] * 20)
    assert r"\begin{longtable}" in latex_of([[["row"]] * 60])
    assert r"\begin{longtable}" in latex_of([[["word " * 40]]] * 20, width=0.5)


def test_a_long_table_breaks_between_groups_and_away_from_its_ends():
    groups = [[[str(row)] for row in range(first, first + 5)] for first in range(1, 60, 5)]
    assert rows_before_possible_breaks(latex_of(groups)) == [str(k) for k in range(10, 55, 5)]


def test_a_group_longer_than_a_page_may_break():
    assert rows_before_possible_breaks(latex_of([[["row"]] * 100]))
