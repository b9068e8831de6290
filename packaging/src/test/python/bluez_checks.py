"""The checks of packaging/try-bluez, for one back end in a guest that is booting.

Usage: bluez_checks.py SOCKET JOURNAL BACKEND [CHECK]...

Each check gives the seconds that it measured. Unless it says otherwise, they run from the end of
the fault until samples flow. Nothing here may start bluetoothd while the hub is meant to.
"""

import asyncio
import logging
import re
import sys
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from pathlib import Path

from bluez_guest import Guest, GuestError
from bluez_site import CONFIG, PATIENCE_S, Failure, Site, until

WEARER = "room-1"
RELAY_TOKEN = "token-of-the-relay"
BOOT_S = 600
BLUEZ_CONFIG = "/etc/bluetooth/main.conf"
BUS_POLICY = "/etc/dbus-1/system.d/bluetooth.conf"
DROP_IN = "/etc/systemd/system/fallgate.service.d"


@asynccontextmanager
async def fault(site: Site, cause: str, cure: str) -> AsyncIterator[None]:
    try:
        await site.guest.run(cause)
        yield
    finally:
        await site.guest.run(cure)


async def ready(site: Site) -> float:
    """The time that systemd waits for the hub to say that it is ready."""
    await site.guest.run("systemctl stop fallgate")
    await site.admit(WEARER)
    start = time.monotonic()
    await site.guest.run("systemctl start fallgate")
    seconds = time.monotonic() - start
    site.expect(await site.guest.get("/api/v1/status"), "it was ready before its API answered")
    site.expect(await site.unit("fallgate", "Type") == "notify", "the unit is not Type=notify")
    return seconds


async def no_adapter(site: Site) -> float:
    """There has been none since the boot, so systemd will not start bluetoothd."""
    await site.shows(WEARER, "no Bluetooth adapter")
    site.plug()
    return await site.recovery()


async def fall(site: Site) -> float:
    """From the start of the fall until the API lists it."""

    async def listed() -> object:
        return await site.guest.get(f"/api/v1/incidents?type=fall&resident={WEARER}")

    await asyncio.sleep(10)
    site.expect(await listed() == [], "a fall was listed while the wearer stood")
    start = time.monotonic()
    site.wearables[WEARER].fall()
    await until(listed, 60, "no fall was listed")
    return time.monotonic() - start


async def acquire_notify(site: Site) -> float:
    """The time to ask BlueZ whether notifications go through a socket."""
    start = time.monotonic()
    acquired = await site.count("GattCharacteristic1", "NotifyAcquired")
    site.expect(acquired == 1, f"{acquired} characteristics have NotifyAcquired")
    return time.monotonic() - start


async def wearable_away(site: Site) -> float:
    site.wearables[WEARER].leave()
    await site.shows(WEARER, "searching")
    await asyncio.sleep(10)
    site.wearables[WEARER].come_back()
    return await site.recovery()


async def adapter_removed(site: Site) -> float:
    site.unplug()
    await site.shows(WEARER, "no Bluetooth adapter")
    site.plug()
    return await site.recovery()


async def end_bluetoothd(site: Site, command: str) -> float:
    """From the end of bluetoothd, which only the hub may start again."""
    before = await site.unit("bluetooth", "MainPID")
    await site.guest.run(command.format(pid=before))
    ended = time.monotonic()
    # Samples that were on their way are no recovery.
    await asyncio.sleep(2)
    seconds = await site.recovery(ended)
    site.expect(await site.unit("bluetooth", "MainPID") != before, "bluetoothd did not end")
    return seconds


async def bluetoothd_killed(site: Site) -> float:
    return await end_bluetoothd(site, "kill -9 {pid}")


async def bluetoothd_stopped(site: Site) -> float:
    return await end_bluetoothd(site, "systemctl stop bluetooth")


async def bluetoothd_masked(site: Site) -> float:
    cure = "systemctl unmask bluetooth && systemctl start bluetooth"
    async with fault(site, "systemctl mask --now bluetooth", cure):
        await site.shows(WEARER, "systemctl unmask")
    return await site.recovery()


async def bluetoothd_disabled(site: Site) -> float:
    cure = "systemctl enable --now bluetooth"
    async with fault(site, "systemctl disable --now bluetooth", cure):
        await site.shows(WEARER, "systemctl enable")
    return await site.recovery()


async def rfkill(site: Site) -> float:
    remedy = "rfkill unblock"
    async with fault(site, "rfkill block bluetooth", "rfkill unblock bluetooth"):
        await site.shows(WEARER, remedy)
        for command in ("doctor", "scan"):
            option = f"--config {CONFIG}" if command == "doctor" else f"--backend {site.backend}"
            status, text = await site.command(f"{command} {option}")
            advice = " ".join(" ".join(re.findall("(?i).*(?:bluetooth|bus).*", text)).split())
            site.note(f"{command}: {advice or text}")
            site.expect(remedy in advice and status, f"{command} did not fail with '{remedy}'")
    return await site.recovery()


async def two_adapters(site: Site) -> float:
    """Four wearers share two adapters. Then one is removed, and the other must take them all."""

    async def both_on() -> bool:
        # systemd may give a new adapter the block that it saved during an earlier check.
        await site.guest.run("rfkill unblock bluetooth")
        return await site.count("Adapter1", "Powered") == 2

    site.plug()
    await until(both_on, PATIENCE_S, "BlueZ did not switch the second adapter on")
    await site.admit("room-2", "room-3", "room-4")
    await site.flowing()
    links = [len(adapter.le_connections) for adapter in site.adapters]
    site.note(f"links on each adapter: {links}")
    site.expect(links == [2, 2], "the wearers are not spread evenly")
    site.unplug()
    removed = time.monotonic()
    await asyncio.sleep(2)
    return await site.recovery(removed)


async def dual_mode(site: Site) -> float:
    remedy = "ControllerMode = le"
    await site.admit("dual", dual_mode=True)
    await site.shows("dual", remedy, limit_s=60)
    site.expect(site.adapters[0].pages, "BlueZ did not try Classic")
    cause = f"sed -i '/^\\[General]/a {remedy}' {BLUEZ_CONFIG} && systemctl restart bluetooth"
    cure = f"sed -i '/^{remedy}/d' {BLUEZ_CONFIG} && systemctl restart bluetooth"
    async with fault(site, cause, cure):
        return await site.recovery()


async def not_in_group(site: Site) -> float:
    """Debian lets every user call BlueZ, so the bus's policy is narrowed to the group first."""
    cause = f"""set -e
        systemctl stop fallgate
        sed -i.kept '/context="default"/,/policy>/s/allow/deny/' {BUS_POLICY}
        systemctl reload dbus
        deluser --quiet fallgate bluetooth
        mkdir -p {DROP_IN}
        printf '[Service]\\nSupplementaryGroups=\\n' >{DROP_IN}/groups.conf
        systemctl daemon-reload
        systemctl start fallgate"""
    async with fault(site, cause, "usermod -aG bluetooth fallgate && systemctl restart fallgate"):
        await site.shows(WEARER, "usermod -aG bluetooth")
    return await site.recovery()


async def relay(site: Site) -> float:
    """The hub is deaf, and 'setup' starts a relay beside it. From the fall until it is listed."""

    async def listed() -> object:
        falls = await site.guest.get("/api/v1/incidents?type=fall&resident=room-5") or []
        return [each for each in falls if each["alert"].get("heard_by") == "upstairs"]

    site.settings = {
        "ble": {"bus": "unix:path=/run/none"},
        "relays": [{"id": "upstairs", "token": RELAY_TOKEN}],
    }
    await site.admit("room-5")
    answers = f"relay\\nhttp://127.0.0.1:8080\\n{RELAY_TOKEN}\\nno\\n"
    cause = f"systemctl restart fallgate && printf '{answers}' | fallgate setup"
    async with fault(site, cause, "systemctl disable --now fallgate-relay"):
        await site.flowing()
        site.expect(await site.unit("fallgate-relay", "WatchdogUSec") == "30s", "no watchdog")
        await asyncio.sleep(10)
        start = time.monotonic()
        site.wearables["room-5"].fall()
        await until(listed, 60, "no fall came through the relay")
        seconds = time.monotonic() - start
    site.settings = {}
    await site.configure()
    await site.guest.run("systemctl restart fallgate")
    return seconds


async def watchdog(site: Site) -> float:
    """From the hang until the next hub has samples."""
    before = await site.unit("fallgate", "MainPID")

    async def replaced() -> bool:
        return await site.unit("fallgate", "MainPID") not in ("0", before)

    await site.guest.run(f"kill -STOP {before}")
    start = time.monotonic()
    await until(replaced, PATIENCE_S, "systemd did not start another hub")
    await site.flowing()
    seconds = time.monotonic() - start
    journal = await site.guest.run("journalctl --unit fallgate --output cat")
    site.expect("Watchdog timeout" in journal, "it was not the watchdog that ended the hub")
    return seconds


Check = Callable[[Site], Awaitable[float]]
CHECKS: dict[str, Check] = {
    check.__name__.replace("_", "-"): check
    for check in (
        ready,
        no_adapter,
        fall,
        acquire_notify,
        wearable_away,
        adapter_removed,
        bluetoothd_killed,
        bluetoothd_stopped,
        bluetoothd_masked,
        bluetoothd_disabled,
        rfkill,
        two_adapters,
        dual_mode,
        relay,
        watchdog,
        not_in_group,
    )
}


async def settle(site: Site) -> None:
    """Brings the site back to one adapter and one wearer who streams, whatever a check left."""
    while len(site.adapters) > 1:
        site.unplug()
    if not site.adapters:
        site.plug()
    if others := site.wearables.keys() - {WEARER}:
        await site.discharge(*others)
    await site.guest.run("systemctl reset-failed && systemctl start bluetooth")
    try:
        await site.flowing()
    except Failure as failure:
        raise Failure(f"before the check, {failure}") from None
    site.notes.clear()
    no_tinyb, _ = await site.guest.attempt("pgrep --full '[T]inybHost'")
    site.expect(bool(no_tinyb) != (site.backend == "tinyb"), "the other back end is in use")


async def perform(site: Site, name: str) -> bool:
    site.notes.clear()
    site.problems.clear()
    measured = "-"
    try:
        if CHECKS[name] not in (ready, no_adapter):
            await settle(site)
        measured = f"{await CHECKS[name](site):.1f} s"
        kernel_log = await site.guest.run("dmesg --read-clear")
        site.expect(not re.search(r"bluetoothd.*(fault|trap)", kernel_log), "BlueZ crashed")
    except (Failure, GuestError) as failure:
        site.problems.append(str(failure))
    verdict = f"FAIL: {'; '.join(site.problems)}" if site.problems else "ok"
    print(f"{site.backend:6}{name:20}{measured:>8}  {verdict}")
    print("".join(f"        {note}\n" for note in site.notes), end="", flush=True)
    return not site.problems


async def main(socket: str, journal: str, backend: str, *chosen: str) -> bool:
    if unknown := set(chosen) - CHECKS.keys():
        sys.exit(f"There is no check '{min(unknown)}'; use {', '.join(CHECKS)}.")
    if backend not in ("bluez", "tinyb"):
        sys.exit(f"There is no back end '{backend}'; use bluez or tinyb.")
    # Every check needs the hub that the first one starts.
    names = [name for name in CHECKS if not chosen or name in ("ready", *chosen)]
    if backend == "tinyb" and "acquire-notify" in names:
        names.remove("acquire-notify")
    guest = await Guest.connect(socket)
    await asyncio.wait_for(guest.run("true"), BOOT_S)
    site = Site(guest, backend)
    passed = [await perform(site, name) for name in names]
    Path(journal).write_text(await guest.run("journalctl --output short-precise"))
    return all(passed)


if __name__ == "__main__":
    logging.basicConfig(level=logging.ERROR)
    sys.exit(0 if asyncio.run(main(*sys.argv[1:])) else 1)
