"""Figures, pages, workbooks and the viewer."""
