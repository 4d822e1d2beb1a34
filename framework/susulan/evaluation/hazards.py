"""The two levels of hazard, each with its objective."""

from collections.abc import Mapping
from dataclasses import dataclass

from susulan.base.arguments import check_choice
from susulan.base.errors import InputError
from susulan.building import Building
from susulan.building.site import require_site
from susulan.codes.spectrum import Spectrum
from susulan.results.objectives import Objective


@dataclass(frozen=True)
class Hazard:
    name: str
    spectrum: Spectrum
    factor: float  # on the spectrum
    objective: Objective
    capped: bool  # whether it is the site's own level for new buildings

    def sa(self, period: float) -> float:
        return float(self.factor * self.spectrum(period))


def hazards_of(building: Building, new: bool, spectra: Mapping[str, Spectrum]) -> list[Hazard]:
    """BSE-1E and 2E are never above BSE-1N and 2N, which are SNI's design earthquake and its MCER."""
    site, names = require_site(building.site, building.source), [f"BSE-{k}{'N' if new else 'E'}" for k in (1, 2)]
    for name, spectrum in spectra.items():
        check_choice("A hazard of spectra", name, names)
        if not isinstance(spectrum, Spectrum):
            raise InputError(f"spectra: {name} needs a spectrum, such as su.Spectrum2019(sds, sd1).")
    own = site.spectrum()
    if names[1] not in spectra and own.mce_factor == 1:
        raise InputError(
            f"{building.source}: its spectrum has no MCE level. Give [site] ss, s1 and class, or give the spectrum of "
            f"{names[1]}."
        )
    return [
        Hazard(
            name,
            spectra.get(name, own),
            1.0 if name in spectra else factor,
            Objective.of(site, level),
            name not in spectra,
        )
        for name, factor, level in zip(names, (1.0, own.mce_factor), ("design", "mce"), strict=True)
    ]
