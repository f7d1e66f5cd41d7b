import json
import subprocess
import sys
from pathlib import Path

from sifdesk.store import tables

_ASKING = """
import json
from sifdesk.store import schema, tables
at_first = list(schema.metadata.tables)
print(json.dumps([at_first, list(tables.metadata.tables), list(tables.RECORD_TYPES)]))
"""


def test_a_subjects_tables_wait_until_they_or_all_tables_are_asked_for():
    printed = subprocess.check_output([sys.executable, "-c", _ASKING])
    at_first, every, records = json.loads(printed)
    files = Path(tables.__file__).parent.glob("*.py")
    assert "postings" not in at_first
    assert "postings" in every
    assert sorted(every) == sorted(records)
    assert len(every) == sum(file.read_text("utf-8").count("@stored_in(") for file in files)
