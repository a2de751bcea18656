"""The random key that ties kept work to one browser. Addresses and networks play no part."""

import re
import secrets

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from reliefplan.storage.kept_work.database import is_on
from reliefplan.ui.keeping.one_address import redirect_to_localhost

NAME = "reliefplan-browser"
_SECONDS = 400 * 24 * 3600
"""The longest that browsers allow. Each visit starts it again."""


def _valid(key: object) -> str | None:
    return key if isinstance(key, str) and re.fullmatch(r"[0-9a-f]{64}", key) else None


def browser_key() -> str | None:
    return _valid(st.context.cookies.get(NAME))


class BrowserCookie:
    """Middleware that hands out the key with the page, before the page connects."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not is_on() or not _asks_for_a_page(scope):
            await self._app(scope, receive, send)
            return
        request = HTTPConnection(scope)
        if redirect := await redirect_to_localhost(request, _valid(request.cookies.get(NAME))):
            await redirect(scope, receive, send)
            return

        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.append("Set-Cookie", _cookie(request))
                headers["Cache-Control"] = "private, no-cache"  # a proxy must not share the key
            await send(message)

        await self._app(scope, receive, send_with_cookie)


def _asks_for_a_page(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET":
        return False
    # Pages are the only addresses with neither an extension nor Streamlit's own prefix.
    return not re.search(r"/_stcore/|\.\w+$", scope["path"])


def _cookie(request: HTTPConnection) -> str:
    key = _valid(request.cookies.get(NAME)) or secrets.token_hex(32)
    path = "/" + st.get_option("server.baseUrlPath").strip("/")
    is_encrypted = "https" in (request.url.scheme, request.headers.get("x-forwarded-proto"))
    # With Strict, a link from an email would come without the key, and replace it.
    cookie = f"{NAME}={key}; Max-Age={_SECONDS}; Path={path}; HttpOnly; SameSite=Lax"
    return cookie + "; Secure" * is_encrypted
