"""An alarm centre on loopback, played by pysiaalarm.

Usage: alarm_centre.py PORT ACCOUNT[:KEY]...

Prints "ready", then a line for each message that it accepts: the account, "plain" or "encrypted",
and the code with its zone. It ends when its standard input closes.
"""

import sys

from pysiaalarm import SIAAccount, SIAClient, SIAEvent


def show(event: SIAEvent) -> None:
    form = "encrypted" if event.encrypted else "plain"
    # One write, since each connection has its own thread.
    sys.stdout.write(f"{event.account} {form} {event.code}{event.message or ''}\n")
    sys.stdout.flush()


def main() -> None:
    accounts = [SIAAccount(*account.split(":")) for account in sys.argv[2:]]
    with SIAClient("127.0.0.1", int(sys.argv[1]), accounts, show):
        print("ready", flush=True)
        sys.stdin.read()


if __name__ == "__main__":
    main()
