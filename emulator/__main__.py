"""The emulator's process, which `Emulator` starts. Its argument is the descriptor of its end of the pipe."""

import gc
import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from ..core.errors import ExolimbError
from .server import Server

if __name__ == "__main__":
    with Connection(int(sys.argv[1])) as pipe, suppress(EOFError, ConnectionError):
        try:
            server = Server(*pipe.recv())
            gc.freeze()
            pipe.send(server.describe())
            server.serve(pipe)
        except ExolimbError as error:
            pipe.send(error)
