"""Kips, inches and feet, for benchmarks published in them."""

KIP, INCH = 4.4482216152605, 0.0254
FOOT = 12 * INCH
G = 9.80665


def elastic(area, inertia, unit="in", **keys):
    """A section by A and I; `inertia` is one value or two."""
    pair = inertia if isinstance(inertia, tuple) else (inertia, inertia)
    return {"A": f"{area} {unit}2", "I": [f"{own} {unit}4" for own in pair], **keys}
