"""The linear check of a building against SNI 1726."""

from susulan.checks.evaluation import check
from susulan.checks.result import Check

__all__ = ["Check", "check"]
