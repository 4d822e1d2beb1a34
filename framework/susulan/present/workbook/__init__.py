"""The tables of any result, by name and with their units, and their export to spreadsheets."""
