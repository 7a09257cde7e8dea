"""Starting and stopping the workbench."""

import os
import socket
import sys
import threading
import webbrowser
from contextlib import closing
from typing import Unpack

from trisect.analyses.core.options import ServeOptions, TableOptions, TableSource
from trisect.base.errors import InputError
from trisect.base.mentions import mention
from trisect.base.option import checked, documented

_HOST = "127.0.0.1"
_HIGHEST_PORT = 65535
_THREADS = 12


@documented
def serve(table: TableSource = None, **options: Unpack[ServeOptions]) -> None:
    """Run the workbench on this machine until Ctrl-C, with a table or else with none yet.

    The first line of standard output is its address, with the token that lets its user in.
    """
    # Every command's help imports this module, and only this function needs the web libraries.
    import waitress

    from trisect.workbench.app import application
    from trisect.workbench.bench import Bench
    from trisect.workbench.guards import Guard
    from trisect.workbench.uploads import MOST_BYTES

    given = checked(options, ServeOptions)
    with _listening(given["port"] or 0) as listener, closing(Bench()) as bench:
        if table is not None:
            bench.desk.open_given(table, given.among(TableOptions))
        guard = Guard(listener.getsockname()[1])
        server = waitress.create_server(
            application(bench, guard),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=2 * MOST_BYTES,
        )
        with closing(server):
            print(guard.address(), flush=True)
            print("The workbench runs at that address. Ctrl-C stops it.", file=sys.stderr)
            if given["browser"]:
                # Some browsers keep their caller waiting until they close.
                once = [guard.address_for_one_visit()]
                threading.Thread(target=webbrowser.open, args=once, daemon=True).start()
            server.run()


def _listening(port: int) -> socket.socket:
    if port > _HIGHEST_PORT:
        raise InputError(f"{mention('port')} must be at most {_HIGHEST_PORT}.", option="port")
    try:
        return socket.create_server((_HOST, port))
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used: {os.strerror(error.errno or 0).lower()}. "
            f"Leave out {mention('port')} to take a free one.",
            option="port",
        ) from error
