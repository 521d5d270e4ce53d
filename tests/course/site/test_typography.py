import pytest

from extremal_course.site.typography import bind_punctuation

X = r'<span class="math notranslate">\(x &lt; 1\)</span>'


@pytest.mark.parametrize("bound", [f"{X}.", f"({X}),", f"{X}-stable", f"{X}th"])
def test_what_touches_a_formula_stays_on_its_line(bound):
    assert bind_punctuation(f"a {bound} b") == f'a <span class="unbroken">{bound}</span> b'


def test_a_formula_between_spaces_is_left_alone():
    assert bind_punctuation(f"if {X} then.") == f"if {X} then."
