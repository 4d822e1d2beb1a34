"""From a survey of damage to a tag, shoring, the risk of going in, and repairs. docs/survey.md has the methods."""
