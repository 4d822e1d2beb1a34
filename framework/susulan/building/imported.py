"""What the import of a building assumed or lost, as warnings for each of its results."""

from susulan.building.building import Building
from susulan.building.schema import ImportNote
from susulan.notes import Note, from_data, withholding


def import_notes(building: Building) -> list[Note]:
    """One for each thing that may govern, and one for all the rest."""
    imported = building._layout.file.imported
    if not imported:
        return []
    grave = [one for one in imported.notes if one.kind == "unsupported" or withholding([_worded(one)])]
    notes = [Note("import_lost", source=imported.source, note=_with_items(one)) for one in grave]
    if rest := [_with_items(one) for one in imported.notes if one not in grave]:
        notes.append(
            Note("import_changed", source=imported.source, notes=[Note("bracketed", note=one) for one in rest])
        )
    return notes


def _worded(note: ImportNote) -> str:
    worded: str = from_data({"code": note.code, "fields": note.fields, "text": note.text})
    return worded


def _with_items(note: ImportNote) -> str:
    return Note("note_about", note=_worded(note), items=note.items) if note.items else _worded(note)
