"""What ETABS, SAP2000 and their users call a column: in English, Indonesian and Spanish."""

import re
import unicodedata

# Our name, and its spellings with no case, accents, spaces or punctuation. Two spaces part the languages.
_SPELLINGS = {
    "story": "storey level floor  lantai tingkat  piso nivel planta entrepiso",
    "case": "loadcasecombo outputcase loadcase load  kasus kasusbeban beban kombinasi kombinasibeban kasuskeluaran "
    "kasusbebankombinasi  caso casodecarga casocarga casodesalida carga combinacion casodecargacombo casocombo "
    "casodecargacombinacion",
    "casetype": "jeniskasus tipekasus  tipodecaso tipocaso",
    "steptype": "jenislangkah tipelangkah  tipodepaso tipopaso",
    "direction": "dir  arah  direccion sentido",
    "step": "stepnumber stepnum  langkah tahap nomorlangkah  paso numerodepaso",
    "period": "periodt periods  periode perioda periodet periodat waktugetar periodegetar periodagetar periodealami "
    "waktugetaralami  periodo periodot periodos periododevibracion",
    "mode": "modenumber modeno  ragam moda modus ragamke modeke ragamgetar noragam  modo modos mododevibracion",
    "joint": "uniquename  titik titikbuhul  nudo nodo junta nombreunico",
    "label": "point  etiqueta punto",
    "diaphragm": "diafragma",
    "location": "lokasi posisi  ubicacion localizacion posicion",
    "displacement": "monitoreddispl monitoreddisplacement monitoreddisp roofdisplacement  perpindahan perpindahanatap "
    "simpanganatap perpindahanterpantau  desplazamiento desplazamientomonitoreado desplmonitoreado "
    "desplazamientodetecho desplazamientodeltecho desplazamientoeneltecho desplazamientodeazotea",
    "baseforce": "baseshear  gayageserdasar geserdasar gayadasar  cortantebasal cortebasal fuerzabasal "
    "cortanteenlabase fuerzaenlabase fuerzacortantebasal fuerzabase",
    "drift": "driftratio  simpangan simpanganantarlantai simpanganantartingkat rasiosimpangan  deriva derivas "
    "derivadepiso derivadeentrepiso distorsion",
    "maximum": "maksimum  maximo",
    "average": "ratarata rerata  promedio",
    "name": "nama  nombre",
    "height": "tinggi  altura",
    "elevation": "elevasi  elevacion cota",
    "time": "t  waktu  tiempo",
    "quantity": "besaran  magnitud cantidad",
    "value": "nilai  valor",
    "unit": "units  satuan  unidad unidades",
    "tolerance": "toleransi  tolerancia",
    "building": "gedung bangunan  edificio",
    "event": "gempa  evento",
    "z": "globalz",
    "frame": "beam column bayid colline  balok kolom  viga columna",
    "pier": "pilar  muro",
    "station": "stnloc",
    "astop": "toprebar ftoparea",
    "asbot": "asbottom botrebar fbotarea",
}
for _number, _axis in enumerate("xyz", 1):
    _SPELLINGS[f"u{_axis}"] = f"u{_number} globalu{_axis} perpindahan{_axis} desplazamiento{_axis}"
    _SPELLINGS[f"f{_axis}"] = f"f{_number} globalf{_axis}"
    _SPELLINGS[f"v{_axis}"] = f"geser{_axis} gayageser{_axis} cortante{_axis}"
    _SPELLINGS[f"drift{_axis}"] = f"simpangan{_axis} rasiosimpangan{_axis} deriva{_axis}"
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_STEPS = {"maks": "max", "maksimum": "max", "maximo": "max", "maximum": "max", "minimum": "min", "minimo": "min"}
_STEPS |= {"ragam": "mode", "modo": "mode"}


def column_name(header: str) -> str:
    """Our name for a header; or the header itself, made plain."""
    return _NAMES.get(word := _folded(header), word)


def step_name(text: str) -> str:
    """Max, Min and Mode, from a cell of the column Step Type."""
    return _STEPS.get(word := _folded(text), word)


def _folded(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text.casefold()))
