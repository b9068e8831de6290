"""Bumble's virtual controllers, with what Linux needs of them, and with range and time-outs."""

import asyncio
import functools
import struct

from bluez_guest import Guest
from bumble import hci
from bumble.controller import Connection, Controller
from bumble.core import PhysicalTransport
from bumble.link import LocalLink

# Linux's defaults.
SUPERVISION_TIMEOUT_S = 0.42
PAGE_TIMEOUT_S = 5.12

SUCCESS = hci.HCI_ErrorCode.SUCCESS
# Linux does not start a dual-mode controller that refuses these. The values follow the status.
SETUP_REPLIES = {
    hci.HCI_READ_VOICE_SETTING_COMMAND: "6000",
    hci.HCI_READ_NUMBER_OF_SUPPORTED_IAC_COMMAND: "01",
    hci.HCI_READ_CURRENT_IAC_LAP_COMMAND: "01338b9e",
    hci.HCI_SET_EVENT_FILTER_COMMAND: "",
    hci.HCI_WRITE_CONNECTION_ACCEPT_TIMEOUT_COMMAND: "",
    hci.HCI_WRITE_PAGE_SCAN_ACTIVITY_COMMAND: "",
    hci.HCI_WRITE_PAGE_SCAN_TYPE_COMMAND: "",
    hci.HCI_WRITE_CURRENT_IAC_LAP_COMMAND: "",
}


class Air(LocalLink):
    """Joins the controllers that are in range of each other."""

    def send_acl_data(
        self, sender: Controller, to: hci.Address, transport: PhysicalTransport, data: bytes
    ) -> None:
        # LocalLink takes every LE sender to use its random address.
        link, receiver = sender.le_connections.get(to), self.find_le_controller(to)
        if link and receiver and sender in self.controllers:
            receiver.on_link_acl_data(link.self_address, transport, data)

    def send_advertising_pdu(self, sender: Controller, packet: object) -> None:
        if sender in self.controllers:
            super().send_advertising_pdu(sender, packet)

    def send_ll_control_pdu(
        self, sender_address: hci.Address, receiver_address: hci.Address, packet: object
    ) -> None:
        if self.find_le_controller(receiver_address):
            super().send_ll_control_pdu(sender_address, receiver_address, packet)

    def cut_links(self, silent: Controller) -> None:
        """Both ends of each of a controller's links hear nothing more, and time out."""
        later = functools.partial(asyncio.get_running_loop().call_later, SUPERVISION_TIMEOUT_S)
        for link in silent.le_connections.values():
            later(self.time_out, silent, link)
            for peer in self.controllers:
                if (far_end := peer.le_connections.get(link.self_address)) and (
                    far_end.self_address == link.peer_address
                ):
                    later(self.time_out, peer, far_end)

    def remove_controller(self, controller: Controller) -> None:
        self.cut_links(controller)
        self.controllers.discard(controller)

    @staticmethod
    def time_out(controller: Controller, link: Connection) -> None:
        if controller.le_connections.get(link.peer_address) is link:
            controller.on_le_disconnected(link, hci.HCI_ErrorCode.CONNECTION_TIMEOUT_ERROR)


class ToKernel:
    """The packet sink through which an adapter speaks to the guest."""

    def __init__(self, guest: Guest, address: str) -> None:
        self.guest = guest
        self.address = address

    def on_packet(self, packet: bytes) -> None:
        self.guest.send(adapter=self.address, packet=packet.hex())


class Adapter(Controller):
    """A dual-mode adapter, plugged into the guest when made. Nothing answers it over Classic."""

    lmp_features = hci.LmpFeatureMask.LE_SUPPORTED_CONTROLLER | hci.LmpFeatureMask.EXTENDED_FEATURES
    le_features = hci.LeFeatureMask.LE_ENCRYPTION
    supported_commands = Controller.supported_commands & {
        hci.HCI_LE_READ_FILTER_ACCEPT_LIST_SIZE_COMMAND,
        hci.HCI_LE_CLEAR_FILTER_ACCEPT_LIST_COMMAND,
    }
    pending_le_connection: hci.HCI_LE_Create_Connection_Command | None

    def __init__(self, guest: Guest, air: Air, address: str) -> None:
        super().__init__(address, None, ToKernel(guest, address), air, address)
        self.guest = guest
        self.air = air
        self.pages = 0
        self.paging: asyncio.TimerHandle | None = None
        guest.plug(address, self.on_packet)

    def unplug(self) -> None:
        self.host = None
        self.guest.unplug(self.name)
        self.air.remove_controller(self)

    def on_hci_command_packet(self, command: hci.HCI_Command) -> None:
        if command.op_code in SETUP_REPLIES:
            self.complete(command, bytes.fromhex(SETUP_REPLIES[command.op_code]))
        elif command.op_code == hci.HCI_CREATE_CONNECTION_CANCEL_COMMAND:
            self.complete(command, bytes(command.bd_addr))
            self.end_page(command.bd_addr, hci.HCI_ErrorCode.UNKNOWN_CONNECTION_IDENTIFIER_ERROR)
        elif command.op_code == hci.HCI_LE_CREATE_CONNECTION_CANCEL_COMMAND:
            self.complete(command, b"")
            self.cancel_connecting()
        else:
            super().on_hci_command_packet(command)

    def complete(self, command: hci.HCI_Command, values: bytes) -> None:
        body = struct.pack("<BHB", 1, command.op_code, SUCCESS) + values
        self.send_hci_packet(hci.HCI_Event(body, event_code=hci.HCI_COMMAND_COMPLETE_EVENT))

    def on_hci_reset_command(self, command: hci.HCI_Command) -> hci.HCI_ReturnParameters:
        self.le_scan_enable = False
        self.pending_le_connection = None
        self.air.cut_links(self)
        self.le_connections.clear()
        return super().on_hci_reset_command(command)

    def cancel_connecting(self) -> None:
        if pending := self.pending_le_connection:
            self.pending_le_connection = None
            self.send_hci_packet(
                hci.HCI_LE_Connection_Complete_Event(
                    status=hci.HCI_ErrorCode.UNKNOWN_CONNECTION_IDENTIFIER_ERROR,
                    connection_handle=0,
                    role=hci.Role.CENTRAL,
                    peer_address_type=pending.peer_address_type,
                    peer_address=pending.peer_address,
                    connection_interval=0,
                    peripheral_latency=0,
                    supervision_timeout=0,
                    central_clock_accuracy=0,
                )
            )

    def on_hci_create_connection_command(self, command: hci.HCI_Command) -> None:
        self.pages += 1
        self._send_hci_command_status(hci.HCI_COMMAND_STATUS_PENDING, command.op_code)
        self.paging = asyncio.get_running_loop().call_later(
            PAGE_TIMEOUT_S, self.end_page, command.bd_addr, hci.HCI_ErrorCode.PAGE_TIMEOUT_ERROR
        )

    def end_page(self, address: hci.Address, status: int) -> None:
        if self.paging:
            self.paging.cancel()
            self.paging = None
            self.send_hci_packet(
                hci.HCI_Connection_Complete_Event(
                    status=status,
                    connection_handle=0,
                    bd_addr=address,
                    link_type=hci.HCI_Connection_Complete_Event.LinkType.ACL,
                    encryption_enabled=0,
                )
            )
