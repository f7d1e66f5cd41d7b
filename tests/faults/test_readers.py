"""The seeded share of benchmarks/fuzz.py, and what that has found."""

import json
from contextlib import suppress
from io import BytesIO
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from benchmarks.mutations import altered, spoilt
from benchmarks.readers import NAMES, readers
from sifdesk.errors import Refused
from sifdesk.letters.templates import Wording, original_text, sample_fields


@pytest.fixture(scope="module")
def every(tmp_path_factory):
    with readers(tmp_path_factory.mktemp("readers")) as made:
        yield made


@pytest.mark.filterwarnings("ignore::UserWarning")  # Pillow's, about spoilt pictures
@pytest.mark.parametrize("name", NAMES)
def test_a_spoilt_file_is_read_or_refused_and_never_ends_in_a_traceback(every, name):
    samples, read = every[name]
    for sample in samples:
        read(sample)

    @settings(max_examples=6 if name in ("backup", "database") else 10)
    @given(st.sampled_from(samples), st.sampled_from([altered, spoilt]), st.integers(0, 2**32))
    def spoil(sample, change, seed):
        with suppress(Refused):
            read(change(sample, Random(seed)))

    spoil()


@pytest.mark.parametrize(("at", "wrong"), [(0, None), (0, 2**70), (1, float("inf"))])
def test_an_edit_from_the_office_that_no_row_can_hold_is_refused(every, at, wrong):
    (sample,), read = every["bundle-to-laptop"]
    contents = json.loads(sample)
    for place in contents["states"]:
        state = json.loads(place[2])
        for edit in state[0].get("area_burnt", ()):
            edit[at] = wrong  # its value, or its rank
        place[2] = json.dumps(state)
    with pytest.raises(Refused, match="damaged"):
        read(json.dumps(contents).encode())


@pytest.mark.parametrize(
    "spoil",
    [
        lambda row: row[:-1],
        lambda row: [*row[:-1], {}],
        lambda row: [*row[:-1], 2**70],
        lambda row: [row[0], "\ud800", *row[2:]],
    ],
)
def test_a_signed_bundle_with_a_malformed_row_is_refused(every, spoil):
    (sample,), read = every["bundle-to-laptop"]
    contents = json.loads(sample)
    rows = contents["copies"]["harvests"][1]
    rows[0] = spoil(rows[0])
    with pytest.raises(Refused, match="altered or damaged"):
        read(json.dumps(contents).encode())


def test_a_tiff_whose_pixels_start_at_a_fraction_is_refused(every):
    Image.new("RGB", (8, 8)).save(saved := BytesIO(), "TIFF")
    whole, fraction = b"\x11\x01\x04\x00", b"\x11\x01\x05\x00"  # StripOffsets, and its type
    with pytest.raises(Refused, match="is damaged"):
        every["photo"].read(saved.getvalue().replace(whole, fraction))


def test_a_kmz_whose_directory_points_before_its_start_is_refused(every):
    samples, read = every["outline"]
    with pytest.raises(Refused, match="a zip file that is damaged"):
        read(samples[-1][:40] + samples[-1][60:])


@pytest.mark.parametrize("ending", [" \n", "\t\r\n", "\xa0\r"])
def test_a_form_prints_the_same_whatever_ends_its_lines(ending):
    pasted, fields = original_text("receipt", "fr"), sample_fields("receipt", "fr")
    own = Wording("receipt", "fr", fields, "\ufeff" + pasted.replace("\n", ending))
    assert own.paragraphs("opening") == Wording("receipt", "fr", fields).paragraphs("opening")


def test_a_picture_with_a_tag_of_the_wrong_type_is_still_read_and_turned_upright(every):
    latitude, as_text = b"\0\2\0\5\0\0\0\3", b"\0\2\0\2\0\0\0\3"
    content = every["photo"].samples[0].replace(latitude, as_text)
    assert content != every["photo"].samples[0]
    for reduced in (every["photo"].read(content).content, every["logo"].read(content)):
        assert Image.open(BytesIO(reduced)).size == (16, 24)
