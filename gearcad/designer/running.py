"""Starting and stopping the designer's server."""

from __future__ import annotations

import os
import secrets
import socket
import threading
import time
import webbrowser
from collections.abc import Mapping
from typing import Any, Self
from urllib.parse import urljoin

import uvicorn

from gearcad.designer.desk import Desk
from gearcad.designer.guard import LOOPBACK, Guard
from gearcad.designer.routes import application
from gearcad.errors import GearcadError
from gearcad.text import PathLike


class Designer:
    """A designer that runs in the background until it is closed. `address` opens its page."""

    def __init__(self, desk: Desk, listener: socket.socket) -> None:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{LOOPBACK}:{port}/{token}/"
        self._guard = Guard(application(desk, f"/{token}"), port, token)
        config = uvicorn.Config(
            self._guard,
            loop="asyncio",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        self._desk, self._server = desk, uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()

    def show(self) -> None:
        """Open the page in a browser, with a link that works only once."""
        link = urljoin(self.address, f"/{self._guard.ticket()}")
        # A browser that runs in the terminal does not return until it is closed.
        threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()

    def wait(self) -> None:
        """Until it is closed, or Ctrl-C is pressed."""
        while self._thread.is_alive():
            time.sleep(0.2)

    def close(self) -> None:
        """Stop the server and its workers, and delete the copies of dropped files."""
        self._desk.closing.set()
        self._server.should_exit = True
        self._thread.join()
        self._desk.clear()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def open_designer(
    design: PathLike | None = None,
    *,
    changes: Mapping[str, Any] | None = None,
    port: int = 0,
    browser: bool = True,
) -> Designer:
    """Start the designer on this machine, and return while it runs.

    Args:
        design: The path of a design file to open. It is the only file that the designer may write.
        changes: Values that replace the design's, as `--set` does. They are not saved yet.
        port: The port to listen on. 0 takes any free one.
        browser: Open the page in a browser.

    Returns:
        A `Designer`, with the page's `address`. It runs until `close()`, or the end of a `with`.

    Example:
        >>> import gearcad
        >>> with gearcad.open_designer(browser=False) as designer:
        ...     designer.address.startswith("http://127.0.0.1:")
        True
    """
    desk = Desk(design, changes or {})
    designer = Designer(desk, _listener(port))
    if browser:
        designer.show()
    return designer


def _listener(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise GearcadError(f"port = {port} is out of range. It must be from 0 to 65535.")
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise GearcadError(
            f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Choose another, or "
            "leave it out to take any free one."
        ) from error
    # Or each answer's last packet would wait some 40 ms for the one before it to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
