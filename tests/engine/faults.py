"""Jobs for a worker process that go wrong on purpose."""

import os

from susulan.engine import transient
from susulan.engine.opensees import ops


def shake(fault, *arguments):
    analyze, calls = ops.analyze, 0

    def unreliable(count, *step):
        nonlocal calls
        calls += bool(step)
        late = step and ops.getTime() > 2.995
        if late and fault == "abort":
            os.abort()
        if late and fault == "exit":
            os._exit(0)
        if (late and fault == "stall") or (step and fault == "stumble" and calls % 60 == 0):
            ops.test("NormUnbalance", 1e-300, 2)
        return analyze(count, *step)

    ops.analyze = unreliable
    try:
        yield from transient.shake(*arguments)
    finally:
        ops.analyze = analyze


def zero_length_member():
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.element("elasticBeamColumn", 1, 1, 2, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1)
    yield "survived"
