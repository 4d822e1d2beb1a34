"""Rerunning a published study: its numbers beside ours, and the folder that the rerun writes."""

from susulan.rerun.rerun import Rerun

__all__ = ["Rerun"]
