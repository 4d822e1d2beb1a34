"""A building as joints, members, floors, masses and gravity loads."""
