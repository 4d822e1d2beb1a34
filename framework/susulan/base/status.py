"""How a run or a push ended."""

from enum import StrEnum


class Status(StrEnum):
    """Each equals its text, which is what summaries, tables and files hold."""

    COMPLETED = "completed"
    COLLAPSED = "collapsed"
    UNCONVERGED = "unconverged"
    CRASHED = "crashed"
    TIMEOUT = "timeout"


# These say nothing of the building: they are the machine's doing, as often as not, so a study tries them again.
LOST = (Status.CRASHED, Status.TIMEOUT)
