"""Models with fewer members, which run faster."""
