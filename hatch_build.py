"""Compiles the translations into the wheel, so that an installed program reads no .po file."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, dict[str, str]]) -> None:
        self._output = TemporaryDirectory()
        if version == "editable":  # a checkout compiles them whenever they change
            return
        root = Path(self.root)
        compiling = runpy.run_path(str(root / "sifdesk" / "language" / "compiling.py"))
        for folder in sorted({po.parent for po in root.glob("resources/translations/*/*.po")}):
            file = Path(self._output.name, f"{folder.name}.mo")
            file.write_bytes(compiling["compile_folder"](folder))
            build_data["force_include"][str(file)] = f"sifdesk/resources/translations/{file.name}"

    def finalize(self, version: str, build_data: object, artifact_path: str) -> None:
        self._output.cleanup()
