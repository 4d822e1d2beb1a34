"""The one reader of users' tables.

`sheet` turns text or a workbook into rows of cells, and `cells` reads a cell as a number. `table` finds tables by their
titles, and `bare` finds columns of numbers that may have none. `titles` reads what a title says.
"""
