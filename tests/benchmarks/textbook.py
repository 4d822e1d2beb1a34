"""The yardstick: a two-story frame of 7 x 3 bays, modelled and solved as OpenSees tutorials do.

python textbook.py hinge|fiber ACCEL.txt

ACCEL.txt has columns X and Y in g at 0.01 s. It prints the seconds that the steps took, and how many it took.
"hinge" has uncoupled springs on extra nodes at all member ends; "fiber" has 10 x 10 fibers in columns and beams.
"""

import math
import sys
import time

import numpy as np

from susulan.engine.opensees import ops

DT, G = 0.01, 9.81
NX, NY, BAY_X, BAY_Y, HEIGHT = 7, 3, 4.5, 4.0, 3.5
MASSES = (283.6, 190.8)
FC, FY, E = 27.5e3, 343e3, 4700e3 * math.sqrt(27.5)
GRID = [(i, j) for i in range(NX + 1) for j in range(NY + 1)]
COLUMN, X_BEAM, Y_BEAM, STIFF = 1, 2, 3, 9
SIZES = {COLUMN: (0.25, 0.25), X_BEAM: (0.2, 0.3), Y_BEAM: (0.2, 0.3)}
AXES = {COLUMN: (0, 0, 1, 0, -1, 0), X_BEAM: (1, 0, 0, 0, 0, 1), Y_BEAM: (0, 1, 0, 0, 0, 1)}
RETRIES = (("KrylovNewton",), 1, 50), (("NewtonLineSearch",), 4, 50), (("KrylovNewton",), 16, 50)


def joint(i, j, k):
    return 1 + j + (NY + 1) * (i + (NX + 1) * k)


def properties(kind):
    b, h = SIZES[kind]
    return b * h, h * b**3 * (1 / 3 - 0.21 * b / h * (1 - b**4 / (12 * h**4))), h * b**3 / 12, b * h**3 / 12


def define_springs():
    ops.uniaxialMaterial("Elastic", STIFF, 1e9)
    for kind, length, moment in ((COLUMN, HEIGHT, 42.0), (X_BEAM, BAY_X, 46.0), (Y_BEAM, BAY_Y, 46.0)):
        at_yield = moment / (66 * E * properties(kind)[3] / length)
        points = [moment, at_yield, 1.5 * moment, at_yield + 0.2]
        ops.uniaxialMaterial("Hysteretic", kind, *points, *[-p for p in points], 1.0, 1.0, 0.0, 0.0, 0.0)


def spring_member(tag, a, b, kind):
    area, torsion, iy, iz = properties(kind)
    ends = [10000 + 2 * tag, 10001 + 2 * tag]
    for node, end in zip((a, b), ends, strict=True):
        ops.node(end, *ops.nodeCoord(node))
        materials = [STIFF] * 4 + [kind if kind == COLUMN else STIFF, kind]
        ops.element(
            "zeroLength", end, node, end, "-mat", *materials, "-dir", *range(1, 7), "-orient", *map(float, AXES[kind])
        )
    ops.element(
        "elasticBeamColumn", tag, *ends, area, E, E / 2.4, torsion, iy * (1.1 if kind == COLUMN else 1), iz * 1.1, kind
    )
    return [(end, "deformation") for end in ends]


def define_fibers():
    ops.uniaxialMaterial("Concrete02", 1, -FC, -2 * FC / E, -0.2 * FC, -0.02, 0.1, 330 * math.sqrt(27.5), E / 10)
    ops.uniaxialMaterial("Steel02", 2, FY, 200e6, 0.01, 18.0, 0.925, 0.15)
    for kind, (b, h) in SIZES.items():
        ops.section("Fiber", kind, "-GJ", E / 2.4 * properties(kind)[1])
        ops.patch("rect", 1, 10, 10, -h / 2, -b / 2, h / 2, b / 2)
        y, z = h / 2 - 0.04, b / 2 - 0.04
        for count, level in ((3, y), (2, 0.0), (3, -y)):
            ops.layer("straight", 2, count, 113.1e-6, level, -z, level, z)
        ops.beamIntegration("Lobatto", kind, kind, 5)


def fiber_member(tag, a, b, kind):
    ops.element("forceBeamColumn", tag, a, b, kind, kind)
    return [(tag, "plasticDeformation")]


def build(define, add_member):
    """Gives the responses to record."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("PDelta", COLUMN, 1.0, 0.0, 0.0)
    ops.geomTransf("Linear", X_BEAM, 0.0, -1.0, 0.0)
    ops.geomTransf("Linear", Y_BEAM, 1.0, 0.0, 0.0)
    define()
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for k in range(len(MASSES) + 1):
        for i, j in GRID:
            ops.node(joint(i, j, k), i * BAY_X, j * BAY_Y, k * HEIGHT)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    width, depth, recorded, tag = NX * BAY_X, NY * BAY_Y, [], 0
    for k, mass in enumerate(MASSES, 1):
        ops.node(9000 + k, width / 2, depth / 2, k * HEIGHT)
        ops.fix(9000 + k, 0, 0, 1, 1, 1, 0)
        ops.mass(9000 + k, mass, mass, 0.0, 0.0, 0.0, mass * (width**2 + depth**2) / 12)
        ops.rigidDiaphragm(3, 9000 + k, *[joint(i, j, k) for i, j in GRID])
        members = [(joint(i, j, k - 1), joint(i, j, k), COLUMN) for i, j in GRID]
        members += [(joint(i, j, k), joint(i + 1, j, k), X_BEAM) for i, j in GRID if i < NX]
        members += [(joint(i, j, k), joint(i, j + 1, k), Y_BEAM) for i, j in GRID if j < NY]
        for a, b, kind in members:
            recorded += add_member(tag := tag + 1, a, b, kind)
            if kind != COLUMN:
                ops.eleLoad(
                    "-ele", tag, "-type", "-beamUniform", -mass * G / (width * (NY + 1) + depth * (NX + 1)), 0.0
                )
    return recorded


def start(analysis, *integrator):
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    newton()
    ops.integrator(*integrator)
    ops.analysis(analysis)


def newton():
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm("Newton")


def retry(end):
    for algorithm, parts, iterations in RETRIES:
        ops.domainChange()
        ops.test("NormDispIncr", 1e-7, iterations)
        ops.algorithm(*algorithm)
        count = max(1, round((end - ops.getTime()) / DT * parts))
        if ops.analyze(count, (end - ops.getTime()) / count) == 0:
            return newton()
    sys.exit(f"no convergence at {end:.2f} s")


def main(model, path):
    ground = np.loadtxt(path)
    recorded = build(*{"hinge": (define_springs, spring_member), "fiber": (define_fibers, fiber_member)}[model])
    start("Static", "LoadControl", 0.2)
    first = math.sqrt(ops.eigen(1)[0])
    assert ops.analyze(5) == 0
    ops.loadConst("-time", 0.0)
    ops.rayleigh(0.075 * first, 0.0, 0.0, 0.025 / first)
    for direction, values in enumerate(ground.T, 1):
        ops.timeSeries("Path", 10 + direction, "-dt", DT, "-values", *values.tolist(), "-factor", G)
        ops.pattern("UniformExcitation", 10 + direction, direction, "-accel", 10 + direction)
    start("Transient", "Newmark", 0.5, 0.25)
    history, began = [], time.perf_counter()
    for step in range(1, len(ground)):
        if ops.analyze(1, DT):
            retry(step * DT)
        history.append([ops.nodeDisp(9001), ops.nodeDisp(9002), *(ops.eleResponse(*what) for what in recorded)])
    print(time.perf_counter() - began, len(history))


if __name__ == "__main__":
    main(*sys.argv[1:])
