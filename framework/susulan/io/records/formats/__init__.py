"""One module a file format. Each has `matches(text)` and `read(text)`, which gives the file's channels."""

from susulan.io.records.formats import (
    afad,
    cosmos,
    csmip,
    esm,
    geonet,
    knet,
    miniseed,
    peer,
    plain,
    ruaumoko,
    sac,
    seismosignal,
    smc,
)

# Tried in this order; plain columns come last, since they match anything.
FORMATS = (cosmos, smc, geonet, csmip, esm, afad, knet, peer, seismosignal, ruaumoko, plain)
# These are given a file's bytes, and are tried first.
BINARY_FORMATS = (miniseed, sac)
