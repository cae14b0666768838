"""Stands in for NI's package: a card that makes 2000 Hz whatever is asked, and overflows at SIGUSR1.

Sample i of channel c is (i * i % 997) / 1000 + c volts, counted from each start.
"""

import signal
import time
from types import SimpleNamespace

from .constants import AcquisitionType


class DaqError(Exception):
    pass


class Task:
    def __init__(self):
        self.ai_channels = SimpleNamespace(add_ai_voltage_chan=self._add)
        self.timing = SimpleNamespace(cfg_samp_clk_timing=self._time)
        self._began = None
        self._overflowed = False
        signal.signal(signal.SIGUSR1, lambda *_: setattr(self, "_overflowed", True))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def _add(self, physical_channel, *, min_val=-5.0, max_val=5.0):
        self.number_of_channels = int(physical_channel.partition(":")[2] or 0) + 1

    def _time(self, rate, *, sample_mode=AcquisitionType.FINITE, samps_per_chan=1000):
        assert sample_mode is AcquisitionType.CONTINUOUS
        self.timing.samp_clk_rate = 2000.0

    def start(self):
        assert self._began is None, "started while it runs"
        self._began, self._count = time.monotonic(), 0

    def stop(self):
        self._began = None

    def read(self, number_of_samples_per_channel):
        if self._overflowed:
            self._overflowed = False
            raise DaqError("The application is not able to keep up with the hardware acquisition.")
        samples = range(self._count, self._count + number_of_samples_per_channel)
        self._count = samples.stop
        time.sleep(max(0, self._began + self._count / 2000 - time.monotonic()))
        block = [[i * i % 997 / 1000 + channel for i in samples] for channel in range(self.number_of_channels)]
        return block if len(block) > 1 else block[0]
