import numpy as np
import pytest
from pytest import approx

import susulan as su
from susulan.present.figures import records
from susulan.present.figures.style import blank_figure

RECORD = su.Record([0, 0.1, -0.3, 0.2, 0], 0.02, name="_$a$")


@pytest.fixture
def ax():
    return blank_figure(5, 4).subplots()


def test_the_peak_is_marked(ax):
    assert records.accelerogram(RECORD, ax).lines[-1].get_xydata().tolist() == [[0.04, -0.3]]


def test_many_spectra_are_drawn_with_their_mean_and_the_target(ax):
    table = su.TableSpectrum([0, 1], [0.4, 0.4])
    first, *_, mean, target = records.spectra(
        [RECORD.scaled(n) for n in range(1, 8)], ax, target=table, level=1.5
    ).lines
    assert mean.get_ydata() == approx(4 * first.get_ydata())
    assert (target.get_ydata()[0], np.isnan(target.get_ydata()[-1])) == (approx(0.6), True)


def test_a_name_stays_text(ax):
    assert records.spectra(RECORD, ax).get_legend().get_texts()[0].get_text().endswith(r"_\$a\$")
