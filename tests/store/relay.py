"""A loopback relay in front of PostgreSQL, so that a test can lose its database without touching the server."""

import socket
import threading
from contextlib import suppress

from sqlalchemy import make_url


class Relay:
    def __init__(self, url):
        target = make_url(url)
        self._target = (target.host, target.port or 5432)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._open = []
        self.down = False
        self.url = target.set(host="127.0.0.1", port=self._listener.getsockname()[1]).render_as_string(False)

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        _close(self._listener)
        self.drop_connections()

    def go_down(self):
        self.down = True
        self.drop_connections()

    def drop_connections(self):
        while self._open:
            _close(self._open.pop())

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                if self.down:
                    _close(near)
                    continue
                far = socket.create_connection(self._target)
                self._open += [near, far]
                for source, sink in ((near, far), (far, near)):
                    threading.Thread(target=_copy, args=(source, sink), daemon=True).start()


def _copy(source, sink):
    with suppress(OSError):
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(65536):
            sink.sendall(data)
    _close(sink)


def _close(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
