import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from hatchling.builders.wheel import WheelBuilder

from sifdesk.language import Language, compiling, formatting, ngettext
from sifdesk.language.catalogues import load_catalogue
from sifdesk.law.messages import message, plural_message
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from tests.helpers import ROOT

FIRES = ("{count} fire in {place}", "{count} fires in {place}")
PLURAL_ENTRY = """
msgid ""
msgstr "Language: fr\\n"

msgid "{count} fire in {place}"
msgid_plural "{count} fires in {place}"
msgstr[0] "{count} incendie à {place}"
msgstr[1] "{count} incendies à {place}"
"""


@pytest.fixture
def folder(tmp_path):
    """French in two files: one has no header, and the other's header has no plural rule."""
    folder = tmp_path / "fr"
    folder.mkdir()
    (folder / "fires.po").write_text(PLURAL_ENTRY, "utf-8")
    (folder / "plain.po").write_text('msgid "Fire"\nmsgstr "Incendie"\n', "utf-8")
    return folder


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture
def french(folder, cache, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(formatting, "catalogue", lambda code: load_catalogue(folder, cache))
        return Language("fr")


@pytest.mark.parametrize(
    ("count", "in_english", "in_french"),
    [
        (0, "0 fires in Flacq", "0 incendie à Flacq"),
        (1, "1 fire in Flacq", "1 incendie à Flacq"),
        (2, "2 fires in Flacq", "2 incendies à Flacq"),
        (10**6, "1,000,000 fires in Flacq", "1\xa0000\xa0000 incendies à Flacq"),
        (1200, "1,200 fires in Flacq", "1\xa0200 incendies à Flacq"),
    ],
)
def test_each_language_has_its_own_plural_rule(french, count, in_english, in_french):
    assert ngettext(*FIRES, count, place="Flacq") == in_english
    assert french.ngettext(*FIRES, count, place="Flacq") == in_french


def test_a_plural_message_is_frozen_with_both_forms(french):
    frozen = freeze_text(plural_message(*FIRES, 0, place=message("Fire")))
    thawed = thaw_text(json.loads(json.dumps(frozen)))
    assert thawed.arguments["_plural"] == FIRES[1]
    assert Language("en").say(thawed) == "0 fires in Fire"
    assert french.say(thawed) == "0 incendie à Incendie"


def test_a_text_without_french_stays_in_english(french):
    assert [french.text(text) for text in ("Flood", "")] == ["Flood", ""]
    assert french.ngettext("One flood", "{count} floods", 3) == "3 floods"


def test_a_plain_entry_and_a_plural_one_may_share_their_english(folder, cache):
    (folder / "old.po").write_text(f'msgid "{FIRES[0]}"\nmsgstr "ancien"\n', "utf-8")
    loaded = load_catalogue(folder, cache)
    assert loaded.text(FIRES[0]) == "ancien"
    assert loaded.plural(*FIRES, 1) == "{count} incendie à {place}"


def test_unchanged_files_are_not_compiled_again(folder, cache, monkeypatch):
    load_catalogue(folder, cache)
    monkeypatch.delattr(compiling, "compile_folder")
    assert load_catalogue(folder, cache).text("Fire") == "Incendie"


def test_a_changed_file_is_compiled_again(folder, cache):
    load_catalogue(folder, cache)
    (folder / "plain.po").write_text('msgid "Fire"\nmsgstr "Feu"\n', "utf-8")
    assert load_catalogue(folder, cache).text("Fire") == "Feu"
    assert len(list(cache.iterdir())) == 1


def test_several_may_compile_at_once(folder, cache):
    with ThreadPoolExecutor(8) as pool:
        texts = set(pool.map(lambda _: load_catalogue(folder, cache).text("Fire"), range(16)))
    assert texts == {"Incendie"}
    assert len(list(cache.iterdir())) == 1


def test_a_cache_that_cannot_be_written_is_done_without(folder, cache):
    cache.write_text("a file where the folder should be")
    assert load_catalogue(folder, cache).text("Fire") == "Incendie"


def test_a_broken_file_is_named(folder, cache):
    (folder / "broken.po").write_text('msgid "Flood"\nmgsstr "Inondation"\n', "utf-8")
    with pytest.raises(ValueError, match=r"broken\.po is not a valid \.po file"):
        load_catalogue(folder, cache)


def test_the_wheel_has_french_without_its_po_files(tmp_path, cache):
    (built,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(built) as wheel:
        wheel.extract("sifdesk/resources/translations/fr.mo", tmp_path)
    loaded = load_catalogue(tmp_path / "sifdesk/resources/translations/fr", cache)
    assert loaded.text("Fire") == "Incendie"
    assert not cache.exists()
