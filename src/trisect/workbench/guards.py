"""Who gets in: only a browser that was given the token, and only from the workbench's own pages."""

import secrets

from flask import Response, request

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Checks each request's host, origin and token or cookie.

    Browsers share cookies among the ports of a host, so each server names its own.
    """

    def __init__(self, port: int) -> None:
        self._port, self._cookie = port, f"trisect-{port}"
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
        self._token, self._session = secrets.token_urlsafe(32), secrets.token_urlsafe(32)
        self._single_token: str | None = None

    def address(self) -> str:
        """The address with the token, which lets in whoever opens it."""
        return f"http://127.0.0.1:{self._port}/?token={self._token}"

    def address_for_one_visit(self) -> str:
        """An address with a single-use token, since others can read a browser's command line."""
        self._single_token = secrets.token_urlsafe(32)
        return f"http://127.0.0.1:{self._port}/?token={self._single_token}"

    def check(self) -> Response | None:
        """A refusal of the request, or None to let it in."""
        host = request.headers.get("Host", "")
        if host not in self._hosts:
            return _refusal("This server answers only at 127.0.0.1.")
        if request.method not in ("GET", "HEAD"):
            is_own = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            if not is_own or request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
                return _refusal("A change must come from the workbench's own page.")
        if self._has_token() or _same(request.cookies.get(self._cookie), self._session):
            return None
        return _refusal("Open the address that trisect serve printed, with its token.")

    def seal(self, response: Response) -> Response:
        """Add the security headers, and trade a token for the cookie."""
        response.headers.update(_HEADERS)
        if response.status_code != 403 and self._has_token():
            response.set_cookie(self._cookie, self._session, httponly=True, samesite="Strict")
            if _same(request.args.get("token"), self._single_token):
                self._single_token = None
        return response

    def _has_token(self) -> bool:
        given = request.args.get("token")
        return _same(given, self._token) or _same(given, self._single_token)


def _same(given: str | None, secret: str | None) -> bool:
    return bool(given and secret and secrets.compare_digest(given.encode(), secret.encode()))


def _refusal(reason: str) -> Response:
    return Response(reason, 403, mimetype="text/plain")
