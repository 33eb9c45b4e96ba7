"""Bytes into text, and text into a form fit for comparing."""

import codecs
import re
import unicodedata
from functools import lru_cache

from lifecalc_service.readers.source import FileError, quoted

Cell = str | float

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"<(?:\?xml|meta)\b[^<>]*(?:encoding|charset)\s*=\s*[\"']?([\w-]+)", re.I)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Western words never have four such letters in a row; Cyrillic or Chinese read as Western do.
_ANOTHER_SCRIPT = re.compile(r"[^\x00-\x7f\xa0]{4,}")
_LEFTOVERS = re.compile(
    r"\x1b\[[\d;]*m|</?(?:b|i|u|em|strong|span|p|br)\b[^<>]{0,200}>|\*\*"
    r"|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff\xad]"
)
_FOOTNOTE_MARK = re.compile(r"(?<=\S)(?:[¹²³⁴⁵⁶⁷⁸⁹⁰†‡]+/?| [\da-z]/)$")
_WORD_START = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)")


def decode(content: bytes, encoding: str = "") -> tuple[str, str]:
    """The text and its encoding: as given or marked, else UTF-8, as declared, or Windows-1252."""
    if encoding := encoding or _marked(content):
        return _decode_as(content, encoding), encoding
    text = content.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape")
    if b"\0\0" in content[:2000] and content[:2000].count(b"\n") < 2:
        raise FileError("this is not a table in any known format; save it as CSV or xlsx")
    if not (strays := len(_STRAY_BYTE.findall(text))):
        return text, "utf-8"
    declared = _DECLARED.search(content[:2000])
    if declared and not re.match(rb"(?i)utf|iso-?8859-1$|latin|us-ascii", declared[1]):
        return _decode_as(content, declared[1].decode()), declared[1].decode().lower()
    valid = len(text) - len(text.encode("ascii", "ignore")) - strays
    if valid >= strays or content.startswith(codecs.BOM_UTF8):
        mended = _STRAY_BYTE.sub(lambda stray: _western(bytes([ord(stray[0]) - 0xDC00])), text)
        return mended, "utf-8"
    text = _western(content)
    if garbled := _ANOTHER_SCRIPT.search(text):
        raise FileError(
            f"line {text.count(chr(10), 0, garbled.start()) + 1}: the text is neither UTF-8 nor "
            f"Western European ({quoted(garbled[0])}); set `encoding`, such as cp1251 or gbk"
        )
    return text, "windows-1252"


def _marked(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:200:2], content[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return encoding
    return ""


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        # These are codecs for host names and source code; some take quadratic time.
        if re.search("punycode|idna|escape|utf-7", codecs.lookup(encoding).name):
            raise LookupError
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FileError(f"line {line} is not valid {encoding}; set `encoding`") from None
    except (LookupError, ValueError):
        raise FileError(f"{quoted(encoding)} is not a known `encoding`") from None


def _western(content: bytes) -> str:
    return content.decode("cp1252", "replace")


def clean(text: str) -> str:
    """A cell without padding, markup, control codes, footnote marks or a formula guard."""
    if text.isascii() and text.isalnum():
        return text
    text = " ".join(_LEFTOVERS.sub("", unicodedata.normalize("NFC", text)).split())
    if re.match(r"'+[=+\-@]", text):
        return text[1:]
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return _FOOTNOTE_MARK.sub("", text)


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def fold(cell: Cell) -> str:
    """Lower-case words without accents or punctuation: "AgeGrp_Año" gives "age grp ano"."""
    words = _WORD_START.sub(" ", unaccented(as_text(cell)[:400])).casefold()
    return " ".join(re.findall(r"[^\W_]+", words))


def squeeze(cell: Cell) -> str:
    """As `fold`, without the spaces."""
    return fold(cell).replace(" ", "")
