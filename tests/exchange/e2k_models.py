"""Small ETABS text models, written here so that the importer is tested without anyone else's file."""

from itertools import pairwise, product

HEAD = """$ PROGRAM INFORMATION
  PROGRAM  "ETABS"  VERSION "20.3.0"
  UNITS  "KN"  "M"  "C"
  DIAPHRAGM "D1"    TYPE RIGID
  MATERIAL  "C25"    TYPE "Concrete"    WEIGHTPERVOLUME 24
  MATERIAL  "C25"    SYMTYPE "Isotropic"  E 25000000  U 0.2
  MATERIAL  "C25"    FC 25000
  MATERIAL  "Bar"    TYPE "Rebar"  FY 420000  FU 550000
  MATERIAL  "A36"    TYPE "Steel"  WEIGHTPERVOLUME 77  E 2E+08
  FRAMESECTION  "K1"  MATERIAL "C25"  SHAPE "Concrete Rectangular"  D 0.5 B 0.3
  FRAMESECTION  "K2"  MATERIAL "C25"  SHAPE "Concrete Rectangular"  D 0.4 B 0.4
  FRAMESECTION  "B1"  MATERIAL "C25"  SHAPE "Concrete Rectangular"  D 0.5 B 0.25
  FRAMESECTION  "B2"  MATERIAL "C25"  SHAPE "Concrete Rectangular"  D 0.4 B 0.2
  FRAMESECTION  "WF"  MATERIAL "A36"  SHAPE "W12X26"
  SHELLPROP  "S12"  PROPTYPE  "Slab"  MATERIAL "C25"  MODELINGTYPE "Membrane"  SLABTHICKNESS 0.12
  SHELLPROP  "W20"  PROPTYPE  "Wall"  MATERIAL "C25"  MODELINGTYPE "ShellThin"  WALLTHICKNESS 0.2
  LOADPATTERN "Dead"  TYPE  "Dead"  SELFWEIGHT  1
  LOADPATTERN "SIDL"  TYPE  "Super Dead"  SELFWEIGHT  0
  LOADPATTERN "Live"  TYPE  "Live"  SELFWEIGHT  0
  PDELTA  METHOD "ITERATIVE"
  MASSSOURCE  "M"  INCLUDEELEMENTS "No"  INCLUDEADDEDMASS "No"  INCLUDELOADS "Yes"  ISDEFAULT "Yes"
  MASSSOURCELOAD  "M"  "Dead"  1
  MASSSOURCELOAD  "M"  "SIDL"  1
  MASSSOURCELOAD  "M"  "Live"  0.25
"""


class Model:
    """Stories L1, L2... of 3 m. Each method returns the name of what it added."""

    def __init__(self, stories=2):
        self.stories, self.points, self.count = stories, {}, 0
        self.lines = [f'STORY "L{k}"  HEIGHT 3' for k in range(stories, 0, -1)] + ['STORY "Base"  ELEV 0']
        self.support = "UX UY UZ RX RY RZ"

    def add(self, line):
        self.lines.append(line)

    def point(self, place):
        if place not in self.points:
            self.points[place] = f'"{len(self.points) + 1}"'
            self.add(f"POINT {self.points[place]}  {' '.join(map(str, place))}")
        return self.points[place]

    def line(self, kind, a, b, story, section, more="", drop=0):
        self.count += 1
        name = f"{kind[0]}{self.count}"
        self.add(f'LINE  "{name}"  {kind}  {self.point(a)}  {self.point(b)}  {drop}')
        self.add(f'LINEASSIGN  "{name}"  "{f"L{story}" if story else "Base"}"  SECTION "{section}"  {more}')
        return name

    def column(self, at, story, section="K1", more=""):
        if story == 1:
            self.add(f'POINTASSIGN  {self.point(at)}  "Base"  RESTRAINT "{self.support}"')
        return self.line("COLUMN", at, at, story, section, more, 1)

    def beam(self, a, b, story, section="B1", more=""):
        return self.line("BEAM", a, b, story, section, more)

    def area(self, kind, corners, drops, story, assigned):
        self.count += 1
        name = f"{kind[0]}{self.count}"
        self.add(f'AREA "{name}"  {kind}  {len(corners)}  {"  ".join(map(self.point, corners))}  {drops}')
        self.add(f'AREAASSIGN  "{name}"  "L{story}"  {assigned}')
        return name

    def slab(self, low, high, story, assigned='SECTION "S12"  DIAPH "D1"'):
        return self.area("FLOOR", [low, (high[0], low[1]), high, (low[0], high[1])], "0 0 0 0", story, assigned)

    def wall(self, a, b, story, more=""):
        return self.area("PANEL", [a, b, b, a], "1 1 0 0", story, f'SECTION "W20"  {more}')

    def frame(self, xs=(0, 4, 8), ys=(0, 5), stories=None, more=""):
        for story in stories or range(1, self.stories + 1):
            for at in product(xs, ys):
                self.column(at, story, more=more)
            for (a, b), y in product(pairwise(xs), ys):
                self.beam((a, y), (b, y), story, more=more)
            for x, (a, b) in product(xs, pairwise(ys)):
                self.beam((x, a), (x, b), story, more=more)
            if len(ys) > 1:
                self.floor = self.slab((xs[0], ys[0]), (xs[-1], ys[-1]), story)
        return self

    def text(self):
        return HEAD + "\n".join(f"  {line}" for line in self.lines) + "\n  END\n$ END OF MODEL FILE\n"

    def save(self, folder):
        (folder / "model.e2k").write_text(self.text(), encoding="utf-8")
        return folder / "model.e2k"
