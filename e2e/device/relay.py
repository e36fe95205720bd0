"""A link between Home Assistant and the firmware that can be made slow, stalled and lossy."""

from contextlib import suppress
from queue import SimpleQueue
import random
import socket
import threading
import time
from typing import NamedTuple

from aioesphomeapi.api_pb2 import (
    ExecuteServiceRequest,
    ExecuteServiceResponse,
    ListEntitiesServicesResponse,
)
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO

from demo.instance import HOST

from .bench import PORT


class Call(NamedTuple):
    """An action that Home Assistant has called."""

    at: float
    action: str
    request: str
    """Its hexadecimal transfers, if it takes any."""


def _messages(connection):
    """Yield each message of ESPHome's plaintext API: its bytes, its class and its body."""

    def number():
        value = shift = 0
        while byte := stream.read(1):
            head.extend(byte)
            value, shift = value | (byte[0] & 0x7F) << shift, shift + 7
            if byte[0] < 0x80:
                return value
        raise EOFError

    with connection.makefile("rb") as stream, suppress(EOFError, OSError):
        while True:
            head = bytearray()
            _, size, kind = number(), number(), number()
            body = stream.read(size)
            yield head + body, MESSAGE_TYPE_TO_PROTO.get(kind), body


def _start(work, *arguments):
    threading.Thread(target=work, args=arguments, daemon=True).start()


class Relay:
    """Passes messages on in order, as TCP does, from threads outside Home Assistant's process."""

    def __init__(self):
        self.trip_s = self.jitter_s = 0.0
        """The round trip, and how much more or less it may be. Each way takes half."""
        self.calls = []
        self.answered_at = {}
        """When the device last answered each action."""
        self.dropped_at = None
        self._unwanted = None
        self._names, self._unanswered = {}, {}
        self._dice = random.Random(1)
        self._flowing = threading.Event()
        self._flowing.set()
        self._server = socket.create_server((HOST, 0))
        self.port = self._server.getsockname()[1]
        _start(self._accept)

    def stall(self):
        """Hold everything back, both ways. Neither end is told."""
        self._flowing.clear()

    def resume(self):
        """Deliver what was held back, and go on."""
        self._flowing.set()

    def drop_answer(self, wanted=lambda call: True):
        """Lose the next answer to a call that `wanted` picks, as a backlogged device does."""
        self.dropped_at, self._unwanted = None, wanted

    def close(self):
        """Take no more connections."""
        self.resume()
        self._server.shutdown(socket.SHUT_RDWR)
        self._server.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                _start(self._connect, self._server.accept()[0])

    def _connect(self, client):
        with client, suppress(ConnectionError), socket.create_connection((HOST, PORT)) as device:
            calls, answers = SimpleQueue(), SimpleQueue()
            for end, leaving in ((client, calls), (device, answers)):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                _start(self._take, end, leaving)
            _start(self._deliver, calls, device)
            self._deliver(answers, client)

    def _take(self, source, queue):
        for raw, kind, body in _messages(source):
            if self._passes(kind, body):
                trip_s = self.trip_s + self._dice.uniform(-self.jitter_s, self.jitter_s)
                queue.put((time.monotonic() + trip_s / 2, raw))
        queue.put(None)

    def _deliver(self, queue, target):
        with suppress(OSError):
            for due, raw in iter(queue.get, None):
                time.sleep(max(0, due - time.monotonic()))
                self._flowing.wait()
                target.sendall(raw)
        self._flowing.wait()
        with suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)

    def _passes(self, kind, body):
        """Note a message, and tell whether it is to go on."""
        if kind is ListEntitiesServicesResponse:
            action = kind.FromString(body)
            self._names[action.key] = action.name
        elif kind is ExecuteServiceRequest:
            sent = kind.FromString(body)
            call = Call(time.monotonic(), self._names[sent.key], sent.args[0].string_)
            self._unanswered[sent.call_id] = call
            self.calls.append(call)
        elif kind is ExecuteServiceResponse and (
            call := self._unanswered.pop(kind.FromString(body).call_id, None)
        ):
            self.answered_at[call.action] = now = time.monotonic()
            if self._unwanted and self._unwanted(call):
                self._unwanted, self.dropped_at = None, now
                return False
        return True
