"""The one place where a file's bytes become text."""

import chardet
from chardet import EncodingEra

from sampling.errors import InputError

# Without the code pages of DOS and of mainframes, which often fit a short file by chance.
_IN_USE = EncodingEra.MODERN_WEB | EncodingEra.LEGACY_ISO | EncodingEra.LEGACY_MAC


def decode(content: bytes, advice: str) -> tuple[str, str]:
    """The text and the name of its encoding. A file that isn't text is refused with `advice`."""
    encoding = chardet.detect(
        content, encoding_era=_IN_USE, max_bytes=len(content) + 1, compat_names=False
    )["encoding"]
    if encoding is None:
        raise InputError(f"This is not a text file. {advice}")
    return content.decode(encoding, "replace"), encoding
