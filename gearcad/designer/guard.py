"""Lets in only the designer's own page."""

import time
from secrets import compare_digest, token_urlsafe

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"

TICKET_SECONDS = 120
"""Enough for a slow browser to start."""

_OPEN = "Open the whole address that `gearcad designer` printed."

_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


class Guard:
    """The Host stops a site whose name was pointed at this machine, and the Origin any other site.

    The token, which starts every path, stops whoever does not know the address. A browser is
    started with a ticket instead, since other users can read its command line. A file that leads
    to the address would do as well, but a sandboxed browser could not open it.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token.encode()
        names = LOOPBACK, "localhost"
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())
        self._ticket, self._expiry = b"", 0.0

    def ticket(self) -> str:
        """It leads to the token once, and only for a short time."""
        ticket = token_urlsafe(24)
        self._ticket, self._expiry = ticket.encode(), time.monotonic() + TICKET_SECONDS
        return ticket

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app if scope["type"] == "lifespan" else self._answering(scope)
        await app(scope, receive, send_guarded)

    def _answering(self, scope: Scope) -> ASGIApp:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        if host not in self._hosts:
            return _refusal(f"The designer answers only at {LOOPBACK} and localhost.")
        if any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return _refusal("The designer answers only its own page.")
        given = scope["path"].removeprefix("/").partition("/")[0].encode(errors="replace")
        if compare_digest(given, self._token):
            return self._app
        if not (self._ticket and compare_digest(given, self._ticket)):
            return _refusal(f"{_OPEN} It is new each time.")
        if not self._expiry:
            return _refusal(
                f"This link works once, and it has been used. If that was you: {_OPEN} If it was "
                "not, stop the designer, and start it again with --no-browser."
            )
        if time.monotonic() > self._expiry:
            return _refusal(f"This link has run out. {_OPEN}")
        self._expiry = 0.0
        return RedirectResponse(f"/{self._token.decode()}/", 303)


def _refusal(reason: str) -> ASGIApp:
    return PlainTextResponse(reason, 403)
