"""Start Home Assistant with the virtual board, on this computer only."""

import argparse
from pathlib import Path
import signal
import sys

from .board import DASHBOARD, populate
from .instance import ROOT, Instance, InstanceError, check_free

RESTART = 100  # Home Assistant's exit code when it wants to be started again.


def say(text: str, end: str = "\n") -> None:
    print(text, end=end, flush=True)


def port(text: str) -> int:
    if not 1 <= int(text) <= 65535:
        raise ValueError(text)
    return int(text)


def run(instance: Instance) -> int:
    check_free(instance.port)
    instance.link_checkout()
    say("==> Starting Home Assistant (the first start installs its requirements) ", end="")
    instance.start(waiting=lambda: say(".", end=""))
    say("")
    if not (done := instance.folder / "board-added").exists():
        say("==> Adding the virtual board")
        populate(instance)
        done.touch()
    say(f"==> Ready: {instance.url}/{DASHBOARD}")
    say(f"    The log is {instance.log}. Ctrl+C stops the demo.")
    return instance.wait()


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=port, default=8123, help="default: 8123")
    parser.add_argument(
        "--config", type=Path, default=ROOT / ".demo", help="where state is kept; default: .demo"
    )
    arguments = parser.parse_args()
    instance = Instance(arguments.config.resolve(), arguments.port)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        while (code := run(instance)) == RESTART:
            pass
        if code:
            sys.exit(f"Error: Home Assistant ended with code {code}. See {instance.log}")
    except InstanceError as error:
        sys.exit(f"\nError: {error}")
    except KeyboardInterrupt:
        say("\n==> Stopping")
    finally:
        instance.stop()


main()
