"""The open exercises, on their way to a browser and back."""

import json

from hypothesis import given
from hypothesis import strategies as st

from variate_lab.stage.exercises.attempt import Attempt
from variate_lab.stage.exercises.work import MOST_KEPT, Work

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["places", "attempts", "last_set"]), inner)
    ),
)


def test_work_comes_back_and_gives_way_to_what_is_newer():
    before = Work({"a": 1, "b": 2}, {"x/1": Attempt(["1/3", ""], hint=True)}, "seed=5")
    saved = json.loads(json.dumps(before.saved()))
    fresh, newer = Work(), Work({"a": 7}, {"x/1": Attempt(["2", "3"])}, "seed=6")
    fresh.restore(saved)
    newer.restore(saved)
    assert fresh == before
    assert newer == Work({"a": 7, "b": 2}, {"x/1": Attempt(["2", "3"])}, "seed=6")


def test_the_oldest_attempts_give_way():
    work = Work()
    for i in range(MOST_KEPT + 5):
        work.keep(str(i), Attempt())
    assert list(work.attempts) == [str(i) for i in range(5, MOST_KEPT + 5)]


@given(JSON)
def test_damaged_work_leaves_only_sound_places(saved):
    work = Work()
    work.restore(saved)
    assert all(type(place) is int and place >= 0 for place in work.places.values())
    assert isinstance(work.last_set, str)
