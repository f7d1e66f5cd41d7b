from hypothesis import given
from hypothesis import strategies as st

from sifdesk.office.search.text_index import TextIndex


@given(
    st.lists(st.text("ab é", max_size=8), max_size=20),
    st.lists(st.text("abé", min_size=1, max_size=3), min_size=1, max_size=3),
    st.integers(1, 5),
)
def test_it_finds_what_looking_at_each_text_in_turn_would(texts, words, most):
    expected = [key for key, text in enumerate(texts) if all(word in text for word in words)]
    assert TextIndex(enumerate(texts)).find(words, most) == expected[:most]
