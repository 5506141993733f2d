"""The text of a file, whichever way its editor saved it."""

import codecs

from .errors import InputError

MOST_BYTES = 20 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether its encoding had to be guessed: it is then read as Windows-1252."""
    require_size(len(data))
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if marked is None and encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        marked = "utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"
    try:
        text, guessed = data.decode(marked or encoding or "utf-8"), False
    except LookupError:
        raise InputError(f"The encoding {encoding!r} is unknown: use a name such as cp1252 or cp1254.") from None
    except UnicodeError:
        if marked or encoding:
            raise InputError(f"The file is not valid {marked or encoding} text: save it again as UTF-8.") from None
        text, guessed = data.decode("cp1252", errors="replace"), True
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("The file is not text or an XLSX workbook: save it as CSV or XLSX.")
    return text, guessed


def require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file is {size / 2**20:.1f} MB, over the limit of {MOST_BYTES // 2**20} MB: split it.")
