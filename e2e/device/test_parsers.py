"""Seeded input for the firmware, under AddressSanitizer. It must agree with our model of it."""

import asyncio
from collections import Counter
import random
import re

import pytest

from custom_components.etek_led.engine.virtual.et6220 import VirtualET6220
from demo.instance import run_apart
from tests.support.firmware import ADDRESSES, display_package, i2c_package
from tests.support.i2c_dev import ADAPTERS, Bus, Expander

from .bench import THERMOMETER
from .calls import ROUNDS, connected, perhaps_spoiled, transfer

NUMBERS = [-(2**31), -2, -1, -1, 0, 1, 3, 3, 8, 9, 18, 64, 255, 256, 2001, 2**31 - 1]


def request(dice, addresses, tickets):
    """Return a request that is sound, or nearly so."""
    raw, tickets = bytearray(), dict(tickets)
    for _ in range(dice.choice([1, 1, 2, 3, 8, 41])):
        address, kind = dice.choice(addresses), dice.choice([0, 1 if addresses[0] else 2, 2, 2])
        sizes = dice.choices([1, 1, 2, 5, 37, 64], k=dice.choice([1, 1, 2, 4]) * (kind == 2))
        last = tickets.get(address) or dice.choice([2**32 - 2, 7])
        tickets[address] = ticket = last + dice.choice([1] * 8 + [0, 2])
        count = dice.choice([0, 0, 0, 3, 8, 64]) * bool(kind)
        raw += transfer(kind, address, ticket, [dice.randbytes(size) for size in sizes], count)
    return perhaps_spoiled(dice, raw)


async def compare(name, model, addresses, assert_same, forget=None):
    dice, kinds = random.Random(name), Counter()
    async with connected() as call:
        for _ in range(ROUNDS):
            text = request(dice, addresses, model.tickets)
            answer = await call(name, request=text)
            if ";9:" in answer:  # This computer held the firmware up for 100 ms.
                claims = b"".join(transfer(0, address, 1) for address in addresses).hex()
                await call(name, request=claims)
                model.answer(claims)
                forget()
                continue
            assert re.sub(r"^\d+", "", answer).replace(";6:", ";2:") == model.answer(text), text
            assert_same()
            kinds.update(re.findall(r"!\w+|;\d", answer))
    return kinds


def test_i2c(bench):
    twin = Bus(ADAPTERS["bcm2835"], {address: Expander() for address in ADDRESSES[1:]})
    bench.bus.chips |= {address: Expander() for address in ADDRESSES[1:]}
    del bench.bus.chips[ADDRESSES[0]]
    bench.bus.chips[0x20] = relays = Expander()

    def forget():
        bench.bus.calls.clear()
        for address, chip in twin.chips.items():
            real = bench.bus.chips[address]
            chip.pins, chip.received, real.received = real.pins, [], []

    def assert_same():
        assert {address for address, _ in bench.bus.calls} <= {*ADDRESSES, THERMOMETER}
        for address, chip in twin.chips.items():
            assert bench.bus.chips[address].received == chip.received
        forget()

    kinds = run_apart(compare("i2c", i2c_package(twin.transfer), ADDRESSES, assert_same, forget))
    print(kinds)
    assert all(kinds[kind] > ROUNDS / 100 for kind in ("!request", "!address", ";0", ";6", ";8"))
    assert not relays.received


def test_display(bench):
    twin = VirtualET6220()
    bench.et6220.keys = twin.keys = {2, 5}

    def assert_same():
        assert vars(bench.et6220) == vars(twin)

    kinds = run_apart(compare("display", display_package(twin), [0], assert_same))
    print(kinds)
    assert all(kinds[kind] > ROUNDS / 100 for kind in ("!request", "!address", ";0", ";8"))


def test_every_other_address_is_refused(bench):
    async def run():
        async with connected() as call:
            return {
                (address, kind)
                for address in range(256)
                for kind, messages in enumerate([(), (), [b"\0"]])
                if await call("i2c", request=transfer(kind, address, 0, messages).hex())
                != "!address"
            }

    ours = (0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B)
    assert run_apart(run()) == {(address, kind) for address in ours for kind in range(3)}


def test_a_call_on_a_slow_bus_is_cut_short(bench):
    async def run():
        async with connected() as call:
            looks = transfer(1, 0x3A) * 20 + transfer(0, 0x3A, 1) + transfer(2, 0x3A, 2, [b"\0"])
            answer = await call("i2c", request=looks.hex())
            return answer + await call("i2c", request=transfer(2, 0x3A, 3, [b"\0"]).hex())

    bench.delay_s = 0.06
    try:
        assert re.fullmatch(r"\d+(;0:){1,2}(;9:){18,19};0:;9:\d+;8:", run_apart(run()))
    finally:
        bench.delay_s = 0


def test_keys_take_any_numbers(bench):
    dice, kinds = random.Random(1), Counter()

    async def run():
        async with connected() as call:
            for _ in range(ROUNDS // 20):
                bench.et6220.keys = set(dice.sample(range(1, 7), 2))
                sound = {"count": dice.choice([3, 3, 8]), "mask": 18, "wait_ms": 0}
                calls = [
                    sound
                    | {"since": dice.choice([-1, 0, 0, 0, 1, 2, 70])}
                    | {dice.choice([*sound, "since"]): dice.choice(NUMBERS)}
                    for _ in range(4)
                ]
                for answer in await asyncio.gather(*(call("keys", **data) for data in calls)):
                    assert re.fullmatch(r"!request|!gap|\d+(;\d+:([0-9a-f]{2}){1,8}){0,17}", answer)
                    kinds[answer if answer[0] == "!" else "samples"] += 1

    run_apart(run())
    bench.assert_alive()
    assert kinds.keys() == {"!request", "!gap", "samples"}


@pytest.mark.parametrize(("changes", "kept"), [(12, True), (40, False)])
def test_the_key_log_keeps_64_samples(bench, changes, kept):
    async def run():
        async with connected() as call:

            async def fetch(since, wait_ms=0):
                return await call("keys", count=3, mask=0x12, since=since, wait_ms=wait_ms)

            bench.et6220.keys = set()
            await fetch(-1)
            since = 0
            for change in range(changes + 1):
                bench.et6220.keys = {6} if change % 2 else set()
                while since < 2 * change + 2:
                    since = int((await fetch(since, 2000)).partition(";")[0])
            return await fetch(0)

    expected = "16" + r"(;\d+:000000){2}(;\d+:000010){2}" * 4 if kept else "!gap"
    assert re.fullmatch(expected, run_apart(run()))
