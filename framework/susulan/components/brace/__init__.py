"""Steel braces."""
