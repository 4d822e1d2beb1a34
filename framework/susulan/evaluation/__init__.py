"""A building against the objectives of ASCE 41-17 and SNI 1726:2019. docs/evaluation.md has the rules."""
