"""The digest and the stored form of a letter. Release 845cf5d gave every value that is pinned."""

import json
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.letters.compose import Addressee, digest_of
from sifdesk.letters.document import (
    Blank,
    Blanks,
    Letter,
    Line,
    Paragraph,
    Picture,
    Pictures,
    Style,
    Subheading,
    Table,
)
from sifdesk.letters.stored import parse_letter, serialise_letter

TO = Addressee("Zoé d'Argent", "1 Mill Road, Vale", "fr", "0000301")
FIELDS = {"kind": "neglect", "day": "2024-06-03", "year": 2024, "is_nil": False, "note": None}
FIELDS |= {"claims": [{"area": 'the "East"'}]}
LINES = [Line(("a",), Style.GROUP), Line(("b", "1")), Line(("c", "2"), Style.TOTAL)]
BLOCKS = [
    Paragraph("One\nand two"),
    Subheading("Three"),
    Table((70, 30), (1,), (), LINES, True),
    Pictures([Picture(b"\x89PNG'", "Four")]),
    Blanks([Blank("Five", "known", 2)]),
]
ABOUT = ("receipt", "0000301", "fr", "Fund", "Port", "Zoé", "RC/1", [("Date", "x")], "Reçu")
LETTER = Letter(*ABOUT, BLOCKS, "Manager", "COPIE", False, "abc", "L123", b"logo")
DIGEST = "e80b3cd09e257eb274e0c5c233c8a562"
DIGEST_WITHOUT_BODY = "7c71252aeff18095b7ab2d04570475d6"
STORED = (
    '{"format":1,"kind":"receipt","account":"0000301","language":"fr","sender":"Fund","sender'
    '_address":"Port","addressee":"Zoé","reference":"RC/1","particulars":[["Date","x"]],"titl'
    'e":"Reçu","blocks":[["Paragraph","One\\nand two"],["Subheading","Three"],["Table",[70,30]'
    ',[1],[],[[["a"],"group"],[["b","1"],"plain"],[["c","2"],"total"]],true],["Pictures",[["9'
    '182896578ad35f582201b3f09d303cf9f080e5a4ca0847e8c3a273f6e8a759c","Four"]]],["Blanks",[["'
    'Five","known",2]]]],"signature":"Manager","stamp":"COPIE","is_draft":false,"substance":"'
    'abc","barcode":"L123","logo":"3598ce6f965b2481fe26316c06b30950c46ac7f8e7229f104aa78f5799'
    '97668d"}'
)


def test_the_digest_is_the_one_that_the_release_gave():
    assert digest_of(TO, FIELDS, BLOCKS, "CANCELLED") == DIGEST
    assert digest_of(TO, {}, (), "") == DIGEST_WITHOUT_BODY


def test_an_enum_counts_as_its_text_and_a_date_as_its_iso_form():
    typed = FIELDS | {"kind": StrEnum("Kind", ["NEGLECT"]).NEGLECT, "day": date(2024, 6, 3)}
    assert digest_of(TO, typed, BLOCKS, "CANCELLED") == DIGEST


def test_a_record_is_not_taken_for_a_field_since_its_names_would_be_stored():
    class Claim(NamedTuple):
        area: str

    with pytest.raises(TypeError, match="not Claim"):
        digest_of(TO, {"claims": [Claim("East")]}, (), "")


def test_a_letter_is_stored_and_read_as_the_release_did():
    pictures = {}
    assert serialise_letter(LETTER, pictures) == STORED
    read = parse_letter(STORED, pictures.__getitem__)
    assert read == LETTER
    assert list(map(type, read.blocks)) == list(map(type, BLOCKS))  # named tuples compare alike


@given(st.text(), st.text())
def test_any_text_is_read_back_from_one_line(text, cell):
    blocks = [Paragraph(text), Table((100,), (), (text,), [Line((cell,))])]
    letter = Letter(*ABOUT, blocks, cell)
    assert "\n" not in serialise_letter(letter, {})
    assert parse_letter(serialise_letter(letter, {}), bytes) == letter


@pytest.mark.parametrize(
    "change", [{"blocks": [["Footnote", "x"]]}, {"blocks": [["Paragraph", "x", 1]]}, {"format": 2}]
)
def test_an_unknown_block_or_format_is_refused(change):
    with pytest.raises(Refused, match="Letter RC/1 has a part"):
        parse_letter(json.dumps(json.loads(STORED) | change), lambda _digest: b"")
