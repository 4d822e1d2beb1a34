"""Other programs' tables of results, read into one form."""
