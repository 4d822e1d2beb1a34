"""ETABS text models (.e2k, .$et), turned into building files."""

from susulan.io.e2k.importer import ImportedModel, import_etabs

__all__ = ["ImportedModel", "import_etabs"]
