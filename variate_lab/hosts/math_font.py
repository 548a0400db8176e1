"""The font for formulas: the part of STIX Two Math that they use, cut from ziamath's copy."""

import io
from base64 import b64encode
from functools import cache
from importlib.metadata import distribution

from fontTools import subset
from fontTools.ttLib import TTFont

from variate_lab.hosts.licences import OPEN_FONT_LICENSE

_FILE = "ziamath/fonts/STIXTwoMath-Regular.ttf"
_NOTICES = (0, 7, 13)  # in the name table: copyright, trademark and licence
_BLOCKS = (
    (0x20, 0xFF),  # Latin
    (0x2C6, 0x307),  # accents
    (0x391, 0x3F5),  # Greek
    (0x2010, 0x2064),  # dashes, primes and invisible operators
    (0x210E, 0x2113),  # italic h and ℓ
    (0x2190, 0x21D4),  # arrows
    (0x2200, 0x22EF),  # operators
    (0x2308, 0x230B),  # floors and ceilings
    (0x239B, 0x23B7),  # pieces of tall brackets
    (0x1D434, 0x1D467),  # italic letters
    (0x1D6E2, 0x1D71B),  # italic Greek
)


def _whole_font() -> TTFont:
    return TTFont(str(distribution("ziamath").locate_file(_FILE)), recalcTimestamp=False)


@cache
def font_notice() -> str:
    """What the font says of its authors, its trademarks and its licence, and the licence itself."""
    names = _whole_font()["name"]
    about = "Formulas are set in a modified part of the font STIX Two Math."
    licence = OPEN_FONT_LICENSE.read_text(encoding="utf-8").strip()
    return "\n\n".join([about, *map(names.getDebugName, _NOTICES), licence])


@cache
def woff() -> bytes:
    """Any other character comes from the system's own fonts."""
    font, options = _whole_font(), subset.Options(hinting=False, layout_features=["ssty", "dtls"])
    options.name_IDs = [*options.name_IDs, *_NOTICES]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=[code for low, high in _BLOCKS for code in range(low, high + 1)])
    cutter.subset(font)
    _narrow_radicals(font)
    font.flavor = "woff"
    font.save(file := io.BytesIO())
    return file.getvalue()


def _narrow_radicals(font: TTFont) -> None:
    """Make every size of √ as wide as the smallest.

    Chromium leaves room for the widest size, whichever it draws, and so a gap after the root.
    """
    smallest = font.getBestCmap()[ord("√")]
    width, _ = font["hmtx"][smallest]
    variants = font["MATH"].table.MathVariants
    sizes = variants.VertGlyphConstruction[variants.VertGlyphCoverage.glyphs.index(smallest)]
    names = {size.VariantGlyph for size in sizes.MathGlyphVariantRecord}
    for name in names | {part.glyph for part in sizes.GlyphAssembly.PartRecords}:
        advance, bearing = font["hmtx"][name]
        outline = font["glyf"][name].coordinates
        outline.scale((width / advance, 1))
        outline.toInt()
        font["hmtx"][name] = width, round(bearing * width / advance)


def font_face(address: str) -> str:
    """The CSS that names it "Variate Math"."""
    return (
        f'@font-face {{ font-family: "Variate Math"; src: url("{address}"); font-display: swap }}'
    )


def embedded_font_face() -> str:
    """The same, with the font itself in the CSS."""
    return font_face(f"data:font/woff;base64,{b64encode(woff()).decode()}")
