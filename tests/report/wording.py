"""The English that figures and reports ask to have translated."""

import ast
import re
from pathlib import Path

import susulan

FOLDER = Path(susulan.__file__).parent


def _strings(node):
    return [part.value for part in ast.walk(node) if isinstance(part, ast.Constant) and isinstance(part.value, str)]


def english():
    """The first argument of each tr(), and the sentences kept in variables on their way to one."""
    found = re.findall(
        r'tr\("([^"]+)"', (FOLDER / "present" / "report" / "pages" / "report.html").read_text(encoding="utf-8")
    )
    for file in sorted(FOLDER.rglob("*.py")):
        if "susulan.language" not in file.read_text(encoding="utf-8"):
            continue
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                found += _strings(node.args[0])
            elif isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in ("text", "caption"):
                found += [text for text in _strings(node.value) if "{" in text]
            elif isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "_QUANTITIES":
                found += [text for text in _strings(node.value) if " " in text]
    return list(dict.fromkeys(found))
