"""The chance of reaching a limit, against the intensity of shaking."""
