"""A building beside its retrofits."""
