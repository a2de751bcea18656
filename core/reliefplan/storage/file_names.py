"""File names made from users' text."""

import re
import unicodedata


def safe_name(text: str) -> str:
    """Reduce a name to what every file system accepts."""
    safe = re.sub(r"[^\w.=+-]+", "-", unicodedata.normalize("NFC", text)).strip(".-")[:60]
    reserved = re.fullmatch(r"(?i)(con|prn|aux|nul|(com|lpt)[\d¹²³])(\..*)?", safe)
    return f"area-{safe}" if reserved or not safe else safe
