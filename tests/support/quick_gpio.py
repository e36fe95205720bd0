"""The GPIO stand-in, taking the calls that keep Python's lock as well."""

import ctypes
import time
from types import SimpleNamespace

from .gpio_dev import GET_VALUES, GpioDev


class QuickGpioDev(GpioDev):
    """A GPIO stand-in that counts the calls that keep Python's lock apart from the others."""

    held_calls = 0
    on_usb = False
    """Whether reading a line makes the thread sleep."""

    def install(self, patch):
        super().install(patch)
        module = "custom_components.etek_led.engine.bus.quick_line"
        patch.setattr(f"{module}.held_ioctl", self.held_ioctl)

    def ioctl(self, descriptor, request, argument, mutate=True):
        if self.on_usb and request == GET_VALUES:
            time.sleep(0.002)
        super().ioctl(descriptor, request, argument)

    def held_ioctl(self, descriptor, request, values):
        self.held_calls += 1
        assert (ctypes.sizeof(values), values[1]) == (16, 1)
        argument = SimpleNamespace(bits=values[0])
        try:
            GpioDev.ioctl(self, descriptor, request.value, argument)
        except OSError as error:
            ctypes.set_errno(error.errno)
            return -1
        values[0] = argument.bits
        return 0
