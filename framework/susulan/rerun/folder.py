"""The folder of a rerun. An unfinished rerun may replace the files that it wrote itself, and no others."""

import json
from pathlib import Path

from susulan.base.errors import InputError
from susulan.base.files import atomic_write, check_all_writable, check_writable

COMPARISON, REPORT, HEADLINE = "comparison.csv", "report.html", "headline.md"
_REPORTS = COMPARISON, REPORT, HEADLINE
_UNFINISHED = "unfinished.json"


class Folder:
    def __init__(self, path: Path, command: list[object], overwrite: bool) -> None:
        self.path, self._overwrite, self._command = path, overwrite, command
        self.files: list[Path] = []
        begun, self._own = _unfinished(path) or (command, [])
        if begun != command and not overwrite:
            raise InputError(
                f"{path} holds an unfinished rerun of another study, or with other options. "
                "Repeat that command to finish it, or choose another folder."
            )
        check_all_writable((path / name for name in _REPORTS if name not in self._own), overwrite)
        self._own = list(dict.fromkeys([*self._own, *_REPORTS]))  # so that it resumes with no flag

    def claim(self, name: str) -> Path:
        """A path that may be written over."""
        path = check_writable(self.path / name, self._overwrite or name in self._own)
        self._own = list(dict.fromkeys([*self._own, name]))
        self.files = list(dict.fromkeys([*self.files, path]))
        with atomic_write(self.path / _UNFINISHED, True) as temporary:
            temporary.write_text(json.dumps({"command": self._command, "files": self._own}), encoding="utf-8")
        return path

    def close(self) -> None:
        (self.path / _UNFINISHED).unlink(missing_ok=True)


def _unfinished(path: Path) -> tuple[list[object], list[str]] | None:
    """The command that began a rerun here, and the files that it wrote."""
    try:
        before = json.loads((path / _UNFINISHED).read_bytes())
        return list(before["command"]), list(before["files"])
    except (OSError, ValueError, LookupError, TypeError):
        return None
