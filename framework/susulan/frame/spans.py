"""How gravity limits what a beam can give in sway."""

from susulan.frame.data import Frame
from susulan.sections.strength import nominal_moment

_LEAST_SAGGING = 0.1  # of the sagging strength; a spring needs some


def span_overload(frame: Frame, index: int) -> float:
    """wL²/8 over the sum of the sagging and hogging strengths. At 1 the span folds; 0 for what is not an RC beam."""
    element = frame.elements[index]
    if element.kind != "beam" or not element.profile.bars or element.profile.hinge:
        return 0.0
    moment = element.load.factored(1, frame.modeling.live_factor) * float(frame.lengths[index]) ** 2 / 8
    return moment / sum(nominal_moment(element.profile, 0.0, angle) for angle in (0.0, 180.0))


def sway_loss(overload: float) -> float:
    """The share of the two end moments that is lost because the sagging hinge forms inside the span."""
    # The hinge is sqrt(2 (M+ + M-) / w) from the hogging end, and the moment falls by w a² / 2 beyond it.
    return float(max(2 * overload**0.5 - 1, 0.0) ** 2)


def sagging_share(frame: Frame, index: int) -> float:
    """The share of its sagging strength that a beam's end can reach."""
    if not (frame.modeling.span_hinges and (loss := sway_loss(span_overload(frame, index)))):
        return 1.0
    sagging, hogging = (nominal_moment(frame.elements[index].profile, 0.0, angle) for angle in (0.0, 180.0))
    return max(1 - loss * (sagging + hogging) / sagging, _LEAST_SAGGING)
