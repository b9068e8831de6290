"""A WitMotion sensor on Bumble's GATT server, worn by someone who stands still or falls."""

import asyncio
import itertools
import math
import random
import struct
import time
from collections.abc import Iterator

from bluez_radio import Air
from bumble import hci
from bumble.controller import Controller
from bumble.core import AdvertisingData
from bumble.device import Connection, Device
from bumble.gatt import Characteristic, CharacteristicValue, Service
from bumble.host import Host
from bumble.transport.common import AsyncPipeSink

UUID = "0000{}-0000-1000-8000-00805f9a34fb"
NAME = "WT901BLE68"
SET_100_HZ = bytes.fromhex("ffaa030900")
RATE_HZ = 100
FRAMES_PER_NOTIFICATION = 5
DISCOVERABLE = 0x02
NO_CLASSIC = 0x04

# The tilt from upright in degrees, the acceleration in g, and the rate of turn in degrees a second.
Reading = tuple[float, float, float]


def standing() -> Iterator[Reading]:
    return itertools.repeat((0, 1, 0))


def falling() -> Iterator[Reading]:
    """Made up: topples ever faster for 0.7 s, meets the floor, and lies there."""
    for step in range(70):
        share = step / 70
        yield 90 * share**2, 1 - 0.8 * share, 180 * share / 0.7
    for acceleration_g in (2, 4.5, 6, 4.5, 2.5, 1.2, 0.6, 0.7, 1.2, 1.4, 1.2):
        yield 90, acceleration_g, 0
    yield from itertools.repeat((90, 1, 0))


def frame(reading: Reading) -> bytes:
    tilt, acceleration_g, rate_dps = math.radians(reading[0]), reading[1], reading[2]
    axes = (0, acceleration_g * math.sin(tilt), acceleration_g * math.cos(tilt))
    counts = [random.gauss(g, 0.01) / 16 for g in axes]
    counts += [random.gauss(dps, 1) / 2000 for dps in (rate_dps, 0, 0)]
    return struct.pack("<2s9h", b"\x55\x61", *(round(32768 * c) for c in counts), 0, 0, 0)


class Wearable:
    """It streams only once it has been told its rate, so samples show that writing works too."""

    def __init__(self, air: Air, address: str, dual_mode: bool = False) -> None:
        self.air = air
        self.address = address
        self.dual_mode = dual_mode
        self.motion = standing()
        self.started = False
        self.controller = Controller(address, link=air, public_address=address)
        host = Host(self.controller, AsyncPipeSink(self.controller))
        self.device = Device(NAME, hci.Address(address), host=host)
        self.data = Characteristic(
            UUID.format("ffe4"), Characteristic.Properties.NOTIFY, Characteristic.READABLE, b""
        )
        control = Characteristic(
            UUID.format("ffe9"),
            Characteristic.Properties.WRITE | Characteristic.Properties.WRITE_WITHOUT_RESPONSE,
            Characteristic.WRITEABLE,
            CharacteristicValue(write=self.obey),
        )
        self.device.add_service(Service(UUID.format("ffe5"), [self.data, control]))
        self.device.on("connection", self.connected)

    async def switch_on(self) -> None:
        flags = DISCOVERABLE if self.dual_mode else DISCOVERABLE | NO_CLASSIC
        fields = [
            (AdvertisingData.FLAGS, bytes([flags])),
            (AdvertisingData.COMPLETE_LOCAL_NAME, NAME.encode()),
        ]
        await self.device.power_on()
        await self.device.start_advertising(
            own_address_type=hci.OwnAddressType["PUBLIC" if self.dual_mode else "RANDOM"],
            auto_restart=True,
            advertising_data=bytes(AdvertisingData(fields)),
            advertising_interval_min=200,
            advertising_interval_max=200,
        )
        self.streaming = asyncio.create_task(self.stream())

    def fall(self) -> None:
        self.motion = falling()

    def leave(self) -> None:
        self.air.remove_controller(self.controller)

    def come_back(self) -> None:
        self.air.add_controller(self.controller)

    def switch_off(self) -> None:
        self.streaming.cancel()
        self.leave()

    def connected(self, _: Connection) -> None:
        self.started = False

    def obey(self, _: Connection, command: bytes) -> None:
        self.started |= command == SET_100_HZ

    async def stream(self) -> None:
        due = time.monotonic()
        while True:
            due += FRAMES_PER_NOTIFICATION / RATE_HZ
            await asyncio.sleep(due - time.monotonic())
            readings = itertools.islice(self.motion, FRAMES_PER_NOTIFICATION)
            frames = b"".join(map(frame, readings))
            if self.started:
                await self.device.notify_subscribers(self.data, frames)
