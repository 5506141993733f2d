"""What a column's heading means: which input it gives, and in what unit."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .cells import Cell
from .unit_spellings import is_unit, plain, size_of, unit_name

DEPTH = "depth"  # "D" or "Depth": overall in Indian practice, effective in a header typed in capitals
CHOSEN, NAMED, DESCRIBED = range(3)  # how a column came by its meaning; the lowest wins where two give one input
_LONGEST = 80  # characters of a heading

# The words of headings, in groups that mean the same as their first.
_SAME_WORDS = """
    bar bars steel rebar rebars reinforcement reinf reinft rft rfmt reo as ast
    link links stirrup stirrups stir strp tie ties hoop hoops ligs transverse asv asw av bügel
    top upper hanger hangers oben; bottom bot btm bott lower unten; main tension tensile longitudinal long
    compression comp compressive; count no nos nr num number n qty quantity #; leg legs
    dia diameter diam ø φ ϕ ⌀ ∅ phi db; spacing pitch centres centers crs spc spa spacings s sv
    support supports sup supp end ends hogging hog negative neg; span mid midspan middle sagging sag positive pos
    left start previous prev; right next; adjacent adj neighbour neighbouring neighbor
    dead dl permanent perm gk g; live ll imposed variable qk q; snow sl sk
    super superimposed additional added add extra other; load loads loading udl w; point concentrated conc p pl
    moment moments bm m; shear sf v; position location distance x; effective eff; overall total
    width breadth wide b; depth thickness height thk deep; strength grade class yield fy; cover cov
    self own; weight wt; wall walls; finish finishes ff; condition conditions cond; area; size; concrete; flange; type
    factored ultimate ult uls factorised; required req reqd rqd min erf
"""
_SYNONYMS = {word: group.split()[0] for group in re.split("[;\n]", _SAME_WORDS) for word in group.split()}
_FILLERS = {"of", "the", "at", "to", "beam", "provided", "prov", "characteristic", "char", "unfactored", "service"}
_FILLERS |= {"uniform", "distributed", "line", "nominal", "nom", "specified", "vorh"}
_PIECE = re.compile("|".join(sorted((w for w in (*_SYNONYMS, *_FILLERS) if len(w) > 1), key=len, reverse=True)))


@lru_cache(maxsize=4096)
def words(text: str) -> frozenset[str]:
    """What a heading says, whatever its order, spelling and spaces: "No. of bottom bars" is count, bottom and bar."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|c/c", " ", unicodedata.normalize("NFKC", text[: 3 * _LONGEST])).lower()
    text = re.sub(r"(?<=\b[a-z])\.(?=[a-z]\b)", "", text)  # "s.d.l."
    found: list[str] = []
    for token in re.findall(r"[^\W\d_]+|\d+|[#⌀∅+]", text):
        pieces = _PIECE.findall(token)
        found += pieces if "".join(pieces) == token and max(map(len, pieces)) > 2 else [token]
    return frozenset(_SYNONYMS.get(word, word) for word in found if word not in _FILLERS)


class Column(NamedTuple):
    """One thing that a table can give."""

    label: str
    units: tuple[str, ...] = ()  # the product's unit, or two where the file decides; none for text
    names: str = ""  # beside its key, as `plain` leaves them
    phrases: str = ""  # sets of `words`, between commas; "a|b" is either, and "a?" may be left out
    vague: str = ""  # names that count only with a unit that suits, or if `looks` holds for every cell
    looks: Callable[[Cell], object] = bool
    fits: Callable[[Cell], object] = lambda cell: True  # must hold for some cell, unless it goes by one of `names`
    beside: str = ""  # unless it goes by one of `names`, it counts only beside one of these
    many: bool = False  # several columns may give it


class Meaning(NamedTuple):
    key: str
    unit: str  # as the file has it
    rank: int
    vague: bool = False


class Vocabulary:
    def __init__(self, columns: Mapping[str, Column]):
        self.columns = columns
        self._meanings: dict[object, list[Meaning]] = {}
        for key, column in columns.items():
            for name in column.vague.split():
                self._meanings.setdefault(name, []).insert(0, Meaning(key, "", DESCRIBED, vague=True))
            for name in column.names.split():
                self._meanings.setdefault(name, []).append(Meaning(key, "", NAMED))
            for phrase in filter(None, column.phrases.split(",")):
                choices = [[*part.rstrip("?").split("|"), *[""][: part.count("?")]] for part in phrase.split()]
                for said in {words(" ".join(chosen)) for chosen in product(*choices)}:
                    self._meanings.setdefault(said, []).append(Meaning(key, "", DESCRIBED))
        self.meanings = lru_cache(maxsize=4096)(self._identify)

    def score(self, cells: Sequence[Cell]) -> int:
        """How many different inputs a row names."""
        return len({found[0].key for cell in cells[:1000] if isinstance(cell, str) and (found := self.meanings(cell))})

    def suits(self, key: str, unit: str) -> bool:
        units = self.columns[key].units
        return not units or not unit_name(unit) or any(size_of(unit, own) for own in units)

    def _identify(self, text: str) -> list[Meaning]:
        """The likeliest first, for "d", "d_mm", "Effective depth d (cm)" or "Width (b)". The last may not suit."""
        if not 0 < len(text) < _LONGEST:
            return []
        bracketed = re.fullmatch(r"(.+?)\s*[(\[]([^(\[]*)[)\]]", text)
        first = [bracketed.groups()] if bracketed and is_unit(bracketed[2]) else []
        first += re.findall(r"""^(.+?)\s*("|”|″|'')$""", text) + re.findall(r"(?i)^(span|length|l)\s*(['′’])$", text)
        later = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[\s_,/-]+(?:in )?|(?=%)", text)]
        splits = [*first, (text, ""), *(split for split in later if is_unit(split[1]))]
        if first and not words(first[0][1]) & {"count"}:
            splits.remove((text, ""))
        found = [
            meaning._replace(unit=unit)
            for name, unit in splits
            for meaning in self._named(name)
            if self.suits(meaning.key, unit)
        ]
        if bracketed:
            found += [each._replace(unit=bracketed[2]) for each in self._named(bracketed[1]) if each.rank == NAMED]
        return [each for each in found if self.columns[each.key].units or not is_unit(each.unit)]

    def _named(self, text: str) -> Iterator[Meaning]:
        yield from self._exact(text)
        for gap in re.finditer(r"\s+", text):  # a name and then its symbol
            sides = [self._exact(part)[-1:] for part in (text[: gap.start()], text[gap.end() :])]
            keys = {each.key for side in sides for each in side}
            keys -= {DEPTH} if keys & {"h", "d"} else set()
            if all(sides) and len(keys) == 1 and not any(side[0].vague for side in sides):
                yield Meaning(keys.pop(), "", NAMED)
        primed = {"compression"} if re.search(r"\b[Aa]_?s?['′’]", text) else set()
        yield from self._meanings.get(words(text) | primed, [])

    def _exact(self, text: str) -> list[Meaning]:
        name = plain(text)
        if name in ("as", "d", "rho", "ρ") and re.search("['′’`´]", text):
            name += "'"
        if text.strip(" ()[],:") == "D" and DEPTH in self.columns:
            name = DEPTH
        return self._meanings.get(name, [])


def with_own_names(columns: Mapping[str, Column]) -> dict[str, Column]:
    return {key: column._replace(names=f"{plain(key)} {column.names}") for key, column in columns.items()}
