import pickle

from saras.files import InputError, Place


def test_an_error_shows_its_line_with_a_caret():
    error = Place("m.yaml", 3, 4, "a: b").error("wrong")
    assert str(error) == "m.yaml:3:4: wrong\n    a: b\n       ^"


def test_a_long_line_is_cut_around_the_column():
    _, shown, caret = str(Place("m", 1, 501, "x" * 500 + "!" + "y" * 500).error("")).split("\n")
    assert len(shown) < 130
    assert shown[caret.index("^")] == "!"


def test_gathered_errors_are_sorted_distinct_and_cross_processes():
    late, early = InputError("late", "m", 9), InputError("early", "m", 2)
    gathered = InputError.gather([late, InputError.gather([early, late])])
    assert str(pickle.loads(pickle.dumps(gathered))) == "m:2: early\nm:9: late"
