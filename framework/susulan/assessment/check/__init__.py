"""The linear check of a building against SNI 1726."""

from susulan.assessment.check.evaluation import check
from susulan.assessment.check.result import Check

__all__ = ["Check", "check"]
