import shutil
import subprocess

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject, TextStringObject

from sifdesk.letters.kinds.blank_forms import FORMS, blank_form
from sifdesk.letters.pdf.writer import write_pdf
from tests.helpers import pdf_text

TYPED = "Cœur Łukasz Nguyễn"


@pytest.mark.parametrize("kind", FORMS)
def test_a_form_is_filled_from_the_register_and_the_rest_in_a_pdf_reader(five, tmp_path, kind):
    write_pdf([blank_form(five, kind, "en")], tmp_path / "blank.pdf")
    write_pdf([blank_form(five, kind, None, "0000301")], tmp_path / "filled.pdf")
    blank, filled = (PdfReader(tmp_path / f"{name}.pdf") for name in ("blank", "filled"))
    assert (len(blank.pages), len(filled.pages)) == (1, 1)
    assert "Marie-Hélène D'Argeard" in pdf_text(tmp_path / "filled.pdf")
    assert "Compte 0000301" in pdf_text(tmp_path / "filled.pdf")
    assert len(blank.get_fields()) > len(filled.get_fields()) >= 4
    (font,) = blank.trailer["/Root"]["/AcroForm"]["/DR"]["/Font"].values()
    (letters,) = font.get_object()["/DescendantFonts"]
    assert "/FontFile2" in letters.get_object()["/FontDescriptor"]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_a_pdf_reader_draws_every_letter_typed_into_a_field(five, tmp_path):
    write_pdf([blank_form(five, "form-claim", "en")], tmp_path / "blank.pdf")
    completed = PdfWriter(clone_from=tmp_path / "blank.pdf")
    completed.pages[0]["/Annots"][0].get_object()[NameObject("/V")] = TextStringObject(TYPED)
    completed.write(tmp_path / "completed.pdf")  # the value alone: the reader must draw it
    command = ["pdftotext", "-enc", "UTF-8", tmp_path / "completed.pdf", "-"]
    assert TYPED in subprocess.run(command, capture_output=True, check=True).stdout.decode()
