import pytest
from pytest import approx

import susulan as su

HEAD = """
[grid]
x = [5]
[concrete]
fc = 25
[sections.K]
size = [400, 400]
[[stories]]
height = 3
columns = "K"
beams = "K"
mass = 10
"""


def building(site):
    return su.Building.from_text(HEAD + ("" if site is None else "[site]\n" + site.replace("; ", "\n")), "shop.toml")


@pytest.mark.parametrize(
    ("site", "plateau", "at_two_seconds"),
    [
        ('ss = 1.5; s1 = 0.6; class = "sd"', 1.0, 0.34),
        ('ss = "1471 gal"; s1 = 0.6; class = "D"; tl = 1.5; code = "SNI 1726-2019"', 1.0, 0.255),
        ('sds = 0.9; sd1 = 0.5; class = "SF"', 0.9, 0.25),
        ('spectrum = [[0, 0.7], [1, 0.7], [3, 0.1]]; ss = 1.5; s1 = 0.6; class = "SF"', 0.7, 0.4),
        ('code = "SNI 03-1726-2002"; zone = 4; soil = "keras"', 0.6, 0.15),
    ],
)
def test_spectrum(site, plateau, at_two_seconds):
    assert building(site).site.spectrum()([0.4, 2.0]) == approx([plateau, at_two_seconds], rel=1e-4)


@pytest.mark.parametrize(
    ("site", "message"),
    [
        (None, r"has no \[site\] table. Add one, with keys such as ss"),
        ('ss = 1; s1 = 0.5; class = "SF"; system = "SRPMK"', "site-specific study.*sds and sd1"),
        ("ss = 1", "lacks s1 and class"),
        ("sds = 1", "only one of sds and sd1"),
        ("sds = 1; sd1 = 0.5", 'lacks system.*"SRPMK"'),
        ('code = "2002"; zone = 3', "needs zone .* and soil"),
        ('code = "2002"; zone = 3; soil = "soft"; system = "SDSK"', r"Give \[site\] r"),
        ('code = "2002"; zone = 3; soil = "soft"; system = "SRPMK"; risk = 4', r"Give \[site\] importance"),
    ],
)
def test_an_incomplete_site_loads_and_the_check_says_what_to_supply(site, message):
    loaded = building(site)
    with pytest.raises(su.InputError, match=f"shop.toml.*{message}"):
        su.check(loaded)


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ('code = "SNI 1726:2012"', "site.code: .* not a code"),
        ('class = "SG"', "site.class: .* not a site class"),
        ('risk = "V"', "site.risk: .* not a risk category"),
        ('system = "SPRMK"', "site.system.*Did you mean 'SRPMK'"),
        ('system = { x = "SRPMK" }', "site.system: .*each direction"),
        ("ss = 94", 'site.ss: .*"94 gal"'),
        ("spectrum = [[1, 0.5], [0.5, 0.6]]", "site.spectrum: .*must rise"),
        ('zone = 4; soil = "hard"', 'site: zone belongs to SNI 1726-2002.*Write code = "SNI 1726-2002"'),
        ('code = "2002"; zone = 7', "site.zone: .*1 to 6"),
        ("sd_s = 1", "site.sd_s: unknown key"),
    ],
)
def test_mistakes_are_placed(site, message):
    with pytest.raises(su.InputError, match=rf"shop.toml, line \d+, {message}"):
        building(site)


def test_names_are_settled():
    site = building('risk = 4; system = { y = "Sistem Ganda", x = "special moment frame" }; r = [8, 6]').site
    assert (site.risk, site.system, site.r) == ("IV", ("SRPMK", "SRPMK+SDSK"), (8, 6))
