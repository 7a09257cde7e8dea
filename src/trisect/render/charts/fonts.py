"""Finding installed fonts for the characters that Matplotlib's own font lacks."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from matplotlib import font_manager, rcParams
from matplotlib.font_manager import FontProperties, findfont, get_font

# Many fonts have Chinese. These match the look of the rest, so they win a tie.
_PREFERRED = ("Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei")
# These have a box for every character, or symbols in the places of letters.
_MISLEADING = ("lastresort", "cmb10", "cmex10", "cmmi10", "cmr10", "cmss10", "cmsy10", "cmt")
_REGULAR_WEIGHT = 400


def font_for(text: str) -> FontProperties:
    """The usual font, followed by whichever installed ones have the rest of the characters."""
    families = list(rcParams["font.family"])
    missing = lacking(text, FontProperties(family=families))
    offers = {name: _held(missing, path) for name, path in _known_fonts()} if missing else {}
    while any(missing & held for held in offers.values()):
        best = max(offers, key=lambda name: len(missing & offers[name]))
        del offers[best]
        families.append(best)
        missing = lacking(text, FontProperties(family=families))
    # A font that Matplotlib has not listed can be named only by its file, and then stands alone.
    for path in _unlisted_files() if missing else ():
        if not lacking(text, alone := FontProperties(fname=path)):
            return alone
    return FontProperties(family=families)


def lacking(text: str, font: FontProperties) -> set[str]:
    """The characters that neither a font nor its fallbacks can draw."""
    missing, file = set(text) - {"\n"}, font.get_file()
    families = (FontProperties(family=[family]) for family in font.get_family())
    for path in [str(file)] if file else map(findfont, families):
        missing -= _held(missing, path)
    return missing


def _held(characters: Iterable[str], path: str) -> set[str]:
    try:
        face = get_font(path)
    except (OSError, RuntimeError):  # The file is gone or damaged, or has only bitmaps.
        return set()
    return {each for each in characters if face.scalable and face.get_char_index(ord(each))}


def _known_fonts() -> Iterator[tuple[str, str]]:
    """The most regular face of each family, in an order that is the same on every run."""
    entries = sorted(
        font_manager.fontManager.ttflist,
        key=lambda entry: (
            entry.style != "normal" or entry.weight != _REGULAR_WEIGHT,
            entry.name not in _PREFERRED,
            "Sans" not in entry.name,
            entry.name,
            entry.fname,
        ),
    )
    seen = set()
    for entry in entries:
        if entry.name not in seen and not _is_misleading(entry.name):
            seen.add(entry.name)
            yield entry.name, entry.fname


def _unlisted_files() -> list[str]:
    """Matplotlib lists the fonts on its first run, and misses those installed since."""
    known = {entry.fname for entry in font_manager.fontManager.ttflist}
    unlisted = set(font_manager.findSystemFonts()) - known
    usable = (path for path in unlisted if not _is_misleading(Path(path).name))
    return sorted(usable, key=lambda path: ("Bold" in path, "Sans" not in path, path))


def _is_misleading(name: str) -> bool:
    return name.lower().replace(" ", "").lstrip(".").startswith(_MISLEADING)
