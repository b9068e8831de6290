"""The hub, the adapters and the wearables of one boot, and ways to wait for what the hub shows."""

import asyncio
import json
import math
import shlex
import time
from collections.abc import Awaitable, Callable
from typing import Any

from bluez_guest import Guest
from bluez_radio import Adapter, Air
from bluez_wearable import Wearable

CONFIG = "/etc/fallgate/fallgate.yaml"
POLL_S = 0.5
RECOVERY_S = 30
# For what has no promised limit, on an emulated processor.
PATIENCE_S = 120


class Failure(Exception):
    """A check cannot go on."""


async def until(seen: Callable[[], Awaitable[object]], limit_s: float, otherwise: str) -> None:
    deadline = time.monotonic() + limit_s
    while not await seen():
        if time.monotonic() > deadline:
            raise Failure(f"{otherwise} within {limit_s} s")
        await asyncio.sleep(POLL_S)


class Site:
    """Each resident's id is the key of their wearable. `notes` and `problems` are one check's."""

    def __init__(self, guest: Guest, backend: str) -> None:
        self.guest = guest
        self.backend = backend
        self.air = Air()
        self.adapters: list[Adapter] = []
        self.wearables: dict[str, Wearable] = {}
        self.settings: dict[str, object] = {}
        self.notes: list[str] = []
        self.problems: list[str] = []

    def expect(self, holds: object, otherwise: str) -> None:
        if not holds:
            self.problems.append(otherwise)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def plug(self) -> None:
        address = f"00:00:5E:00:53:{len(self.adapters) + 1:02X}"
        self.adapters.append(Adapter(self.guest, self.air, address))

    def unplug(self) -> None:
        self.adapters.pop().unplug()

    async def admit(self, *residents: str, dual_mode: bool = False) -> None:
        for resident in residents:
            # A public address from the range for documentation, or a static random one.
            prefix = "00:00:5E:00:53" if dual_mode else "C2:00:00:00:00"
            wearable = Wearable(self.air, f"{prefix}:{0xA1 + len(self.wearables):02X}", dual_mode)
            self.wearables[resident] = wearable
            await wearable.switch_on()
        await self.configure()

    async def discharge(self, *residents: str) -> None:
        for resident in residents:
            self.wearables.pop(resident).switch_off()
        await self.configure()

    async def configure(self) -> None:
        """A running hub takes up the change by itself."""
        residents = [
            {"id": name, "sensor": {"type": "ble", "address": worn.address, "codec": "witmotion"}}
            for name, worn in self.wearables.items()
        ]
        config = {
            "data_dir": "/var/lib/fallgate",
            "ble": {"backend": self.backend},
            "residents": residents,
            **self.settings,
        }
        await self.guest.run(f"echo {shlex.quote(json.dumps(config))} >{CONFIG}")

    async def unit(self, name: str, setting: str) -> str:
        return await self.guest.run(f"systemctl show --value --property {setting} {name}")

    async def count(self, interface: str, flag: str) -> int:
        """How many of BlueZ's objects have a property that is true."""
        reply = await self.guest.run(
            "busctl --auto-start=no --json=short call org.bluez /"
            " org.freedesktop.DBus.ObjectManager GetManagedObjects"
        )
        objects = json.loads(reply)["data"][0].values()
        found = [each.get(f"org.bluez.{interface}", {}).get(flag) for each in objects]
        return sum(value["data"] for value in found if value)

    async def command(self, arguments: str) -> tuple[int, str]:
        """Runs `fallgate` as the service's user, who has the compiled rules."""
        return await self.guest.attempt(
            f"runuser -u fallgate -- env XDG_CACHE_HOME=/var/cache fallgate {arguments}"
        )

    async def residents(self) -> dict[str, Any]:
        status = await self.guest.get("/api/v1/status") or {"residents": []}
        for resident in status["residents"]:
            if resident["id"] in self.wearables and resident["link"] != "streaming":
                self.note(f"status of {resident['id']}: {resident['link']}")
        return {resident["id"]: resident for resident in status["residents"]}

    async def shows(self, resident: str, words: str, limit_s: float = RECOVERY_S) -> None:
        """Expects a link's status to come to hold these words."""

        async def shown() -> bool:
            return words in (await self.residents()).get(resident, {}).get("link", "")

        try:
            await until(shown, limit_s, f"the status did not say '{words}'")
        except Failure as failure:
            self.problems.append(str(failure))

    async def flowing(self, limit_s: float = PATIENCE_S) -> None:
        """Waits until every wearer is streaming, with more samples than at the last look."""
        counts: dict[str, int] = {}

        async def grown() -> bool:
            before = counts.copy()
            counts.clear()
            for name, resident in (await self.residents()).items():
                if resident["link"] == "streaming":
                    counts[name] = resident["samples"]
            return all(counts.get(name, 0) > before.get(name, math.inf) for name in self.wearables)

        await until(grown, limit_s, "samples did not flow")

    async def recovery(self, cleared: float | None = None) -> float:
        """The seconds until samples flow, from now or from an earlier time."""
        cleared = cleared or time.monotonic()
        # Waiting past the limit tells a slow recovery from none.
        await self.flowing(2 * RECOVERY_S)
        seconds = time.monotonic() - cleared
        self.expect(seconds <= RECOVERY_S, f"recovery took more than {RECOVERY_S} s")
        return seconds
