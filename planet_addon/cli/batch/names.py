"""From a planet's name, which may be any text, to a folder's name that is safe on every system."""

import re
import unicodedata

LONGEST_BYTES = 120
WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
SUMMARY_FILES = re.compile(r"(manifest.*\.json|index.*\.html|contact-sheet.*\.png)", re.IGNORECASE)


def folder_name(name: str) -> str:
    """One visible path component, never that of the batch's own files."""
    kept = "".join(
        letter if unicodedata.category(letter)[0] in "LMN" or letter in " ._+=-" else "/"
        for letter in unicodedata.normalize("NFC", name)
    )
    plain = re.sub(r"[/. ]*/[/. ]*", "-", kept).lstrip(" .+=-")
    plain = plain.encode()[:LONGEST_BYTES].decode(errors="ignore").rstrip(" .-")
    is_taken = WINDOWS_DEVICES.fullmatch(plain) or SUMMARY_FILES.fullmatch(plain)
    return f"_{plain}" if is_taken else plain or "planet"
