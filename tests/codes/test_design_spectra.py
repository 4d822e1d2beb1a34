import pickle

import numpy as np
import pytest
from pytest import approx

import susulan as su
from susulan.codes.sni1726_2019.spectrum import site_coefficients


def test_parapat_site_by_hand():
    # Fa = 1.2 - 0.1 (0.9459 - 0.75) / 0.25 and Fv = 1.9 - 0.1 (0.4759 - 0.4) / 0.1
    assert site_coefficients(0.9459, 0.4759, "sd") == approx((1.12164, 1.8241))
    spectrum = su.Spectrum2019.for_site(0.9459, 0.4759, "SD")
    assert (spectrum.sds, spectrum.sd1, spectrum.ts) == approx((0.70731, 0.57873, 0.8182), rel=1e-4)


def test_coefficients_hold_their_end_values():
    assert site_coefficients(0.1, 0.05, "SE") == (2.4, 4.2)
    assert site_coefficients(2.0, 0.9, "D") == (1.0, 1.7)


def test_every_branch_of_2019():
    spectrum = su.Spectrum2019(0.8, 0.4, tl=6)
    assert spectrum([0, 0.05, 0.1, 0.5, 2, 6, 12]) == approx([0.32, 0.56, 0.8, 0.8, 0.2, 0.4 / 6, 0.4 * 6 / 144])
    assert isinstance(spectrum(1.0), float)
    assert pickle.loads(pickle.dumps(spectrum)) == spectrum


def test_every_branch_of_2002():
    assert su.Spectrum2002(4, "Tanah keras")([0, 0.1, 0.2, 0.5, 1.5]) == approx([0.24, 0.42, 0.6, 0.6, 0.2])


@pytest.mark.parametrize("soil", ["hard", "medium", "soft"])
def test_the_2002_tables_follow_their_formulas_to_rounding(soil):
    for spectrum in (su.Spectrum2002(zone, soil) for zone in range(1, 7)):
        assert spectrum.sds == approx(2.5 * spectrum.a0, abs=0.031)
        assert spectrum.sd1 == approx(spectrum.sds * spectrum.ts, abs=0.0051)


def test_a_table_interpolates_but_invents_no_tail():
    table = su.TableSpectrum([0.1, 0.5, 1.0], [0.8, 0.8, 0.4])
    assert (table(0.0), table(0.75), table.ts) == approx((0.8, 0.6, 0.5))
    with pytest.raises(su.InputError, match="ends at 1 s"):
        table(1.5)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: su.Spectrum2019.for_site(1, 0.5, "SF"), "site-specific"),
        (lambda: su.Spectrum2019.for_site(np.nan, 0.5, "SD"), "ss"),
        (lambda: su.Spectrum2019(0.7, 0.5)(-1.0), "zero or more"),
        (lambda: su.Spectrum2002(7, "hard"), "1 to 6"),
        (lambda: su.Spectrum2002(4, "sof"), "'soft'"),
        (lambda: su.TableSpectrum([1, 0.5], [0.3, 0.6]), "must rise"),
        (lambda: su.TableSpectrum([0, 1], [300, 600]), "cm/s2"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(su.InputError, match=message):
        make()
