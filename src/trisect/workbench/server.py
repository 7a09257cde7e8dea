"""Starting and stopping the workbench."""

import ctypes
import mimetypes
import os
import platform
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Annotated, Any, TypedDict, Unpack
from weakref import WeakSet

from trisect.base.errors import InputError, mention
from trisect.base.option import Switch, Whole, checked, documented
from trisect.questions.core.options import Integer, TableOptions, TableSource

_HOST = "127.0.0.1"
_HIGHEST_PORT = 65535
_THREADS = 12
_SECONDS_TO_FINISH = 1
_M_ARENA_MAX = -8  # From glibc's malloc.h.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


# fmt: off
class _ServerKeywords(TypedDict, total=False):
    port: Annotated[Integer, Whole("Workbench", "N", "The port.", otherwise="a free one")]
    browser: Annotated[bool | None, Switch(
        "Workbench", "", "Whether to open the page in a browser.", True, opposite="--no-browser")]
# fmt: on


class ServeOptions(_ServerKeywords, TableOptions):
    """The keywords of ``serve``."""


@documented
def serve(table: TableSource = None, **options: Unpack[ServeOptions]) -> None:
    """Run the workbench on this machine until Ctrl-C, with a table or else with none yet.

    The first line of standard output is its address, with the token that lets its user in.
    """
    # ``from trisect import *`` imports this module, and only a call needs the web libraries.
    from trisect.workbench.app import application
    from trisect.workbench.guards import Guard
    from trisect.workbench.state import Workbench

    given = checked(options, ServeOptions)
    _pin_media_types()
    _share_one_heap()
    with _listening(given["port"] or 0) as listener, closing(Workbench()) as workbench:
        if table is not None:
            workbench.documents.open_given(table, given.among(TableOptions))
        guard = Guard(listener.getsockname()[1])
        # The searches stop first, since the last requests may be waiting for them.
        with (
            _answering(application(workbench, guard), listener),
            closing(workbench.jobs),
            suppress(KeyboardInterrupt),
        ):
            print(guard.address(), flush=True)
            print("The workbench runs at that address. Ctrl-C stops it.", file=sys.stderr)
            if given["browser"]:
                # Some browsers keep their caller waiting until they close.
                once = [guard.address_for_one_visit()]
                threading.Thread(target=webbrowser.open, args=once, daemon=True).start()
            while True:
                time.sleep(60)


def _pin_media_types() -> None:
    """Set the MIME types. Windows' registry may call a script text/plain, which will not run."""
    for extension, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, extension)


def _share_one_heap() -> None:
    """Limit glibc to one malloc arena. A thread's own stays as large as its largest analysis."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


class _Listener(socket.socket):
    """A socket that can stop waitress, which ends cleanly only on SystemExit in its thread."""

    def __init__(self, listening: socket.socket) -> None:
        super().__init__(fileno=listening.detach())
        self.connections: WeakSet[socket.socket] = WeakSet()
        self._is_ending = False

    def accept(self) -> tuple[socket.socket, Any]:
        if self._is_ending:
            raise SystemExit
        connection, address = super().accept()
        self.connections.add(connection)
        return connection, address

    def end_server(self) -> None:
        """Make the next ``accept`` raise SystemExit, and connect once so that it is called."""
        self._is_ending = True
        with suppress(OSError):
            socket.create_connection(self.getsockname(), _SECONDS_TO_FINISH).close()


@contextmanager
def _answering(application: Callable[..., Any], listener: _Listener) -> Iterator[None]:
    """Run waitress on a thread. In the main one it swallows SIGTERM, and is slow on Ctrl-C."""
    from waitress import create_server

    from trisect.workbench.uploads import MOST_BYTES

    server: Any = create_server(
        application,
        sockets=[listener],
        threads=_THREADS,
        max_request_body_size=2 * MOST_BYTES,
    )
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    try:
        yield
    finally:
        listener.end_server()
        loop.join(_SECONDS_TO_FINISH)
        # A request that is still being answered needs them, and ends with the process.
        if not loop.is_alive():
            server.close()
            for connection in listener.connections:
                connection.close()


def _listening(port: int) -> _Listener:
    if port > _HIGHEST_PORT:
        raise InputError(f"{mention('port')} must be at most {_HIGHEST_PORT}.", option="port")
    try:
        return _Listener(socket.create_server((_HOST, port)))
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used: {os.strerror(error.errno or 0).lower()}. "
            f"Leave out {mention('port')} to take a free one.",
            option="port",
        ) from error
