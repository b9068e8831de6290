"""Runs as root in the guest of packaging/try-bluez, and does what bluez_guest.py asks.

Requests and replies are lines of JSON on a serial port. It runs commands, fetches from the hub's
API, and carries HCI packets to and from /dev/vhci. It never calls BlueZ of its own accord.
"""

import contextlib
import json
import os
import select
import subprocess
import threading
import time
from http.client import HTTPConnection, HTTPException
from typing import Any

PORT = "/dev/virtio-ports/rig"
VENDOR_PACKET = b"\xff"
CREATE_CONTROLLER = VENDOR_PACKET + b"\x00"


class Agent:
    """The main thread owns the adapters; each command and fetch has a thread of its own."""

    def __init__(self) -> None:
        self.port = os.open(PORT, os.O_RDWR)
        self.writing = threading.Lock()
        self.adapters: dict[str, int] = {}

    def serve(self) -> None:
        unread = b""
        while True:
            ready, _, _ = select.select([self.port, *self.adapters.values()], [], [])
            for address, vhci in self.adapters.items():
                if vhci in ready and not (packet := os.read(vhci, 4096)).startswith(VENDOR_PACKET):
                    self.send(adapter=address, packet=packet.hex())
            if self.port in ready:
                chunk = os.read(self.port, 65536)
                if not chunk:
                    # The port reads as ended while the host is not connected.
                    time.sleep(0.2)
                *lines, unread = (unread + chunk).split(b"\n")
                for line in lines:
                    self.handle(json.loads(line))

    def handle(self, request: dict[str, Any]) -> None:
        match request:
            case {"adapter": address, "packet": packet} if address in self.adapters:
                self.pass_to_kernel(address, bytes.fromhex(packet))
            case {"plug": address}:
                self.adapters[address] = os.open("/dev/vhci", os.O_RDWR)
                self.pass_to_kernel(address, CREATE_CONTROLLER)
            case {"unplug": address} if address in self.adapters:
                os.close(self.adapters.pop(address))
            case {"id": number, "run": command}:
                threading.Thread(target=self.run, args=(number, command)).start()
            case {"id": number, "get": path}:
                threading.Thread(target=self.get, args=(number, path)).start()

    def pass_to_kernel(self, address: str, packet: bytes) -> None:
        with contextlib.suppress(OSError):  # An adapter that is down takes nothing.
            os.write(self.adapters[address], packet)

    def run(self, number: int, command: str) -> None:
        done = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
        )
        self.send(id=number, status=done.returncode, text=done.stdout.decode(errors="replace"))

    def get(self, number: int, path: str) -> None:
        try:
            with contextlib.closing(HTTPConnection("127.0.0.1", 8080, timeout=10)) as hub:
                hub.request("GET", path)
                response = hub.getresponse()
                self.send(id=number, status=response.status, text=response.read().decode())
        except (OSError, HTTPException) as problem:
            self.send(id=number, status=0, text=str(problem))

    def send(self, **message: object) -> None:
        line = json.dumps(message).encode() + b"\n"
        with self.writing:
            while line:
                line = line[os.write(self.port, line) :]


if __name__ == "__main__":
    Agent().serve()
