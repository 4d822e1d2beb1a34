"""The two levels of hazard, each with its objective."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from susulan.base.arguments import check_choice
from susulan.base.errors import InputError, warn
from susulan.building import Building
from susulan.building.site import require_site
from susulan.codes.spectrum import Spectrum
from susulan.notes import Note
from susulan.results.objectives import Objective

_PERIODS = 0.2, 1.0
_SUSPECT = 0.4  # of its cap. In western Java, BSE-1E is about 0.55 of that, and BSE-2E 0.67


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
    found = []
    for name, factor, level in zip(names, (1.0, own.mce_factor), ("design", "mce"), strict=True):
        cap = Hazard(name, own, factor, Objective.of(site, level), True)
        found.append(replace(cap, spectrum=spectra[name], factor=1.0, capped=False) if name in spectra else cap)
        if (share := min(found[-1].sa(period) / cap.sa(period) for period in _PERIODS)) < _SUSPECT:
            warn(Note("hazard_is_low", hazard=name, percent=100 * share))
    if all(found[1].sa(period) < found[0].sa(period) for period in _PERIODS):
        raise InputError(f"spectra: {names[1]} is weaker than {names[0]}. Give both, with the rarer one the stronger.")
    return found
