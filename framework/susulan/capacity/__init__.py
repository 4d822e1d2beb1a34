"""From a capacity curve to performance points, levels and damage probabilities."""
