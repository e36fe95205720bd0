"""Makes requests for the firmware, sound or spoiled, and performs its actions."""

from contextlib import asynccontextmanager
import os

from aioesphomeapi import APIClient

from demo.instance import HOST

from .bench import PORT

ROUNDS = int(os.environ.get("ETEK_LED_ROUNDS", "6000"))
EDGES = [0, 1, 2, 3, 8, 9, 63, 64, 65, 127, 128, 255]


@asynccontextmanager
async def connected():
    """Yield a function that performs an action, and returns its answer."""
    client = APIClient(HOST, PORT, None)
    await client.connect(login=True)
    actions = {action.name: action for action in (await client.list_entities_services())[1]}

    async def call(name, **data):
        action = actions[f"etek_{name}_v1"]
        answer = await client.execute_service(action, data, return_response=False, timeout=20)
        return answer.error_message

    try:
        yield call
    finally:
        await client.disconnect()


def transfer(kind, address, ticket=0, messages=(), count=0, ms=None):
    """Return the bytes of one transfer. Only a frame and a fallback have `ms`."""
    head = bytes([kind, address, *(ticket % 2**32).to_bytes(4), count, len(messages)])
    time = b"" if ms is None else (ms % 2**32).to_bytes(4)
    return head + time + b"".join(bytes([len(message)]) + message for message in messages)


def perhaps_spoiled(dice, raw):
    """Return the text of a request, at times with wrong bytes, wrong digits or a wrong length."""
    for _ in range(dice.choice([0, 0, 0, 1, 1, 4])):
        at = dice.randrange(min(len(raw), dice.choice([10, 1000])))
        raw[at] = dice.choice([*EDGES, dice.randrange(256)])
    text, at = raw.hex(), dice.randrange(2 * len(raw))
    junk = dice.choice(["g", " ", "\0", "é", "-", "%s"])
    spoiled = [text[:at], text[:at] + junk + text[at + 1 :], text.upper(), (text * 99)[:20_000]]
    return dice.choice([text] * 12 + spoiled)
