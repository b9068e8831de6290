"""The host's end of the serial port to bluez_agent.py."""

import asyncio
import itertools
import json
from collections.abc import Callable
from typing import Any


class GuestError(Exception):
    """The guest is gone, or a command failed in it."""


class Guest:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self.writer = writer
        self.numbers = itertools.count()
        self.replies: dict[int, asyncio.Future[tuple[int, str]]] = {}
        self.adapters: dict[str, Callable[[bytes], None]] = {}
        self.reading = asyncio.create_task(self.read(reader))

    @classmethod
    async def connect(cls, socket: str) -> "Guest":
        return cls(*await asyncio.open_unix_connection(socket, limit=1 << 26))

    async def attempt(self, command: str) -> tuple[int, str]:
        """Runs a shell command as root, and gives its exit status and all that it printed."""
        return await self.ask(run=command)

    async def run(self, command: str) -> str:
        status, text = await self.attempt(command)
        if status != 0:
            raise GuestError(f"'{command}' ended with {status}: {text.strip()}")
        return text.strip()

    async def get(self, path: str) -> Any:
        """The JSON at a path of the hub, or None if the hub does not answer with it."""
        status, text = await self.ask(get=path)
        return json.loads(text) if status == 200 else None

    def plug(self, address: str, receive: Callable[[bytes], None]) -> None:
        self.adapters[address] = receive
        self.send(plug=address)

    def unplug(self, address: str) -> None:
        self.adapters.pop(address, None)
        self.send(unplug=address)

    def send(self, **message: object) -> None:
        self.writer.write(json.dumps(message).encode() + b"\n")

    async def ask(self, **request: object) -> tuple[int, str]:
        number = next(self.numbers)
        reply = self.replies[number] = asyncio.get_running_loop().create_future()
        self.send(id=number, **request)
        await asyncio.wait([reply, self.reading], return_when=asyncio.FIRST_COMPLETED)
        if not reply.done():
            raise GuestError("the guest has stopped") from self.reading.exception()
        return reply.result()

    async def read(self, reader: asyncio.StreamReader) -> None:
        async for line in reader:
            match json.loads(line):
                case {"adapter": address, "packet": packet} if address in self.adapters:
                    self.adapters[address](bytes.fromhex(packet))
                case {"id": number, "status": status, "text": text} if number in self.replies:
                    self.replies.pop(number).set_result((status, text))
