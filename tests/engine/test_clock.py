"""The real clock, which every other test replaces."""

import threading

from custom_components.etek_led.engine.clock import NEVER, Bell, Clock


def test_a_wait_lasts_until_its_time():
    clock = Clock()
    clock.wait(Bell(), until := clock.now() + 0.01)
    assert clock.now() >= until
    clock.sleep(0.01)
    assert clock.now() >= until + 0.01
    clock.wait(Bell(), until)


def test_many_rings_end_one_wait():
    clock, bell = Clock(), Bell()
    bell.put()
    bell.put()
    assert not bell.empty()
    clock.wait(bell, clock.now() + 3600)
    assert bell.empty()


def test_another_thread_ends_a_wait_without_a_time():
    bell = Bell()
    (timer := threading.Timer(0.01, bell.put)).start()
    Clock().wait(bell, NEVER)
    timer.join()
    assert bell.empty()
