"""Shows what a real Home Assistant makes of a real hub. packaging/try-home-assistant starts it.

Home Assistant runs in this process with only its MQTT and automation integrations, so it discovers
nothing and calls no cloud. The light and the speaker are stand-ins.
"""

import asyncio
import logging
import re
import socket
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from homeassistant import auth, bootstrap, config_entries, const, loader
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import device_registry
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml

PATIENCE_S = 180
CONFIG = """\
http: {{port: {hub_port}}}
mqtt: {{url: "mqtt://127.0.0.1:{broker_port}"}}
residents:
  - {{id: ann, name: Ann, sensor: {{type: network}}, cancel_window: 8s,
     parameters: {{long_lie_s: 40}}}}
  - {{id: room-2, name: Room 2, sensor: {{type: network}}}}
  - {{id: room-3, name: Room 3, sensor: {{type: network}}}}
channels: [{{id: home, type: mqtt}}]
"""
ENTITIES = {
    "fall": "binary_sensor.ann_fall",
    "help": "binary_sensor.ann_help",
    "floor": "binary_sensor.ann_on_the_floor",
    "worn": "binary_sensor.ann_worn",
    "care": "sensor.ann_care",
    "pause": "switch.ann_pause",
}


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


class Site:
    """The broker and the hub, as processes."""

    def __init__(self, checkout: Path, folder: Path, cleanup: ExitStack) -> None:
        self.launcher = str(checkout / "fallgate")
        self.config = folder / "fallgate.yaml"
        self.cleanup = cleanup
        self.broker_port = free_port()
        self.config.write_text(CONFIG.format(hub_port=free_port(), broker_port=self.broker_port))
        settings = folder / "mosquitto.conf"
        settings.write_text(
            f"listener {self.broker_port} 127.0.0.1\nallow_anonymous true\nlog_type error\n"
        )
        self.spawn("mosquitto", "-c", str(settings))
        self.start_hub()

    def spawn(self, *command: str) -> subprocess.Popen[bytes]:
        process = self.cleanup.enter_context(subprocess.Popen(command))
        self.cleanup.callback(process.terminate)
        return process

    def start_hub(self) -> None:
        self.hub = self.spawn(
            "env", "FALLGATE_LOG=warn", self.launcher, "run", "--config", str(self.config)
        )

    async def stop_hub(self) -> None:
        self.hub.terminate()
        await asyncio.to_thread(self.hub.wait)

    def remove(self, resident: str) -> None:
        self.config.write_text(re.sub(f".*id: {resident},.*\n", "", self.config.read_text()))

    async def play(self, scenario: str) -> None:
        command = [self.launcher, "simulate", "--config", str(self.config), "--speed", "10"]
        command += ["--resident", "ann", "--scenario", scenario]
        await asyncio.to_thread(subprocess.run, command, check=True, stdout=subprocess.DEVNULL)


class Home:
    """Home Assistant, and what its automations have done."""

    def __init__(self, folder: Path) -> None:
        self.hass = HomeAssistant(str(folder))
        (folder / "configuration.yaml").touch()
        self.calls: Counter[str] = Counter()
        self.spoken_answer: str | None = None

    async def start(self, manual: Path, broker_port: int) -> None:
        hass = self.hass
        blocks = re.findall(r"```yaml\n(alias:.*?)```", manual.read_text(), re.DOTALL)
        config = {
            "http": {"server_host": "127.0.0.1", "server_port": free_port()},
            "automation": [parse_yaml(block) for block in blocks],
        }
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, config)
        await bootstrap.async_load_base_functionality(hass)
        hass.auth = await auth.auth_manager_from_config(hass, [], [])
        for domain in ("homeassistant", "http", "automation"):
            if not await async_setup_component(hass, domain, config):
                raise RuntimeError(f"Home Assistant could not set up {domain}")
        for service in (
            "light.turn_on",
            "assist_satellite.announce",
            "assist_satellite.ask_question",
        ):
            hass.services.async_register(
                *service.split("."), self.stand_in, supports_response=SupportsResponse.OPTIONAL
            )
        await hass.async_start()
        flow = await hass.config_entries.flow.async_init("mqtt", context={"source": "user"})
        await hass.config_entries.flow.async_configure(
            flow["flow_id"], {"broker": "127.0.0.1", "port": broker_port}
        )

    async def stand_in(self, call: ServiceCall) -> ServiceResponse:
        self.calls[call.service] += 1
        return {"id": self.spoken_answer} if call.return_response else None

    async def use(self, service: str, entity: str) -> None:
        domain = entity.split(".")[0]
        await self.hass.services.async_call(domain, service, {"entity_id": entity}, blocking=True)

    async def press(self, button: str) -> None:
        await self.use("press", f"button.ann_{button}")

    def expect_name(self, button: str, name: str) -> None:
        state = self.hass.states.get(f"button.ann_{button}")
        if state is None or state.name != name:
            raise AssertionError(f"expected the button {button} to be called {name}: {state}")

    def view(self) -> dict[str, str | int]:
        states = {name: self.hass.states.get(entity) for name, entity in ENTITIES.items()}
        devices = device_registry.async_get(self.hass).devices.values()
        return {
            **{name: state.state if state else "absent" for name, state in states.items()},
            "lit": self.calls["turn_on"],
            "asked": self.calls["ask_question"],
            "told": self.calls["announce"],
            "rooms": ",".join(sorted(it.name[-1] for it in devices if it.name.startswith("Room"))),
        }

    async def expect(self, step: str, **wanted: str | int) -> None:
        reached = await within_patience(lambda: wanted.items() <= self.view().items())
        print(
            f"{step:<28}", *(f"{name}={value}" for name, value in self.view().items()), flush=True
        )
        if not reached:
            raise AssertionError(f"{step}: expected {wanted}")


async def within_patience(condition: Callable[[], bool]) -> bool:
    for _ in range(PATIENCE_S * 10):
        if condition():
            return True
        await asyncio.sleep(0.1)
    return False


async def live_a_day(site: Site, home: Home) -> None:
    await home.expect("at start", fall="off", floor="off", care="idle", lit=0, rooms="2,3")

    home.expect_name("cancel", "Ann I'm OK")
    home.expect_name("close_incident", "Ann Close incident")

    home.spoken_answer = "fine"
    await site.play("walk:8,fall:8,get-up,walk:8")
    await home.expect("a fall, and 'I am fine'", fall="off", care="idle", worn="on", asked=1, lit=1)

    home.spoken_answer = None
    await site.play("walk:8,fall:8,get-up,walk:8")
    await home.expect("a fall, with no answer", fall="on", floor="off", care="calling", lit=2)
    await site.play("walk:8,fall:8")
    await home.expect("a second fall", fall="on", floor="on", care="calling", lit=3)
    await home.press("i_m_coming")
    await home.expect("I'm coming", fall="on", care="coming", told=1)
    await home.press("close_incident")
    await home.expect("closed, and still down", fall="off", floor="on", care="idle")
    await home.expect("a long lie after the close", fall="on", floor="on", care="calling", lit=4)
    await home.press("arrived")
    await home.expect("arrived", care="arrived")
    await home.press("close_incident")
    await home.expect("closed", fall="off", care="idle")

    await home.press("call_for_help")
    await home.expect("a call for help", fall="off", help="on", care="calling", lit=5)
    await home.use("turn_on", ENTITIES["pause"])
    await home.expect("paused", pause="on")
    await home.use("turn_off", ENTITIES["pause"])
    await home.expect("resumed", pause="off")

    site.remove("room-2")
    await home.expect("room-2 removed", rooms="3")
    await site.stop_hub()
    await home.expect("the hub is off", fall="unavailable")
    site.remove("room-3")
    site.start_hub()
    await home.expect("room-3 removed meanwhile", rooms="", help="on")
    left = [it for it in home.hass.states.async_entity_ids() if re.search("room_[23]", it)]
    if left:
        raise AssertionError(f"entities were left behind: {left}")


async def main(checkout: Path) -> None:
    logging.basicConfig(level=logging.WARNING)
    print("Home Assistant", const.__version__, flush=True)
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        site = Site(checkout, folder, cleanup)
        home = Home(folder)
        try:
            await home.start(checkout / "docs/home-assistant.md", site.broker_port)
            await live_a_day(site, home)
        finally:
            await home.hass.async_stop(force=True)
    print("Every entity was as expected.")


if __name__ == "__main__":
    asyncio.run(main(Path(sys.argv[1]).resolve()))
