"""The building file."""
