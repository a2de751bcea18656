"""A button that makes its file only when it is pressed."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st

from reliefplan.language import current_language, speaking

_MEDIA_TYPES = {
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".geojson": "application/geo+json",
    ".gpkg": "application/geopackage+sqlite3",
    ".kml": "application/vnd.google-earth.kml+xml",
    ".json": "application/json",
}


def download_button(label: str, file_name: str, make: Callable[[], bytes], **more: Any) -> None:
    language = current_language()

    def content() -> bytes:  # runs in a thread of its own, which does not know the language
        with speaking(language):
            return make()

    media_type = _MEDIA_TYPES[PurePath(file_name).suffix]
    st.download_button(label, content, file_name, media_type, on_click="ignore", **more)
