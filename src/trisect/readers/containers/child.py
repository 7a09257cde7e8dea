"""Reading a file in a child process, which a damaged file may end without harm to this one."""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

_MEMORY_PER_BYTE = 4


class ChildError(Exception):
    """The child gave up for ``reason``, or died without giving one."""

    def __init__(self, reason: str | None, out_of_memory: bool) -> None:
        super().__init__(reason)
        self.reason, self.out_of_memory = reason, out_of_memory


class Child:
    """Runs child_program.py on a file in a temporary folder. ``size`` is the file's, unpacked."""

    def __init__(self, path: Path, size: int, base_memory: int) -> None:
        program = Path(__file__).with_name("child_program.py")
        max_bytes = base_memory + _MEMORY_PER_BYTE * size
        self._command = [sys.executable, "-P", str(program), str(path), str(max_bytes)]
        self._stderr = path.with_name("stderr")
        self._process: subprocess.Popen[bytes] | None = None
        self._is_idle = False

    def ask(self, *request: object) -> Iterator[Any]:
        """The messages that answer a request. One that fails or is left unread costs a restart."""
        process = self._process if self._process and self._is_idle else self._restarted()
        assert process.stdin
        assert process.stdout
        self._is_idle = False
        # If the process has ended, the first message that is awaited says why.
        with suppress(OSError):
            pickle.dump(request, process.stdin)
            process.stdin.flush()
        try:
            while (message := pickle.load(process.stdout)) is not None:
                if isinstance(message, str):
                    raise ChildError(message, message == MemoryError.__name__)
                yield message
        except (EOFError, pickle.UnpicklingError):
            self.close()
            raise ChildError(None, b"memory" in self._stderr.read_bytes().lower()) from None
        self._is_idle = True

    def close(self) -> None:
        """End the process, if it runs."""
        if self._process:
            with suppress(OSError), self._process:
                self._process.kill()
            self._process = None

    def _restarted(self) -> "subprocess.Popen[bytes]":
        self.close()
        with self._stderr.open("wb") as stderr:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr
            )
        return self._process
