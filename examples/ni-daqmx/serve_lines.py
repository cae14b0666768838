"""Serves an NI-DAQmx task to millforce as text lines over TCP: a counter, and the volts of each channel.

This script has met no card. It was tested against a stand-in for NI's `nidaqmx` package, which it needs.

    python serve_lines.py Dev1/ai0:2 --rate 10000

For another maker's card, rewrite `open_task` and `blocks`.
"""

import argparse
import socket

import nidaqmx
from nidaqmx.constants import AcquisitionType

BLOCKS_A_SECOND = 50
BUFFER_SECONDS = 5


def open_task(task, options):
    """Sets the card up, and gives the rate that it really makes."""
    task.ai_channels.add_ai_voltage_chan(options.channels, min_val=-options.range, max_val=options.range)
    buffered = int(BUFFER_SECONDS * options.rate)
    task.timing.cfg_samp_clk_timing(options.rate, sample_mode=AcquisitionType.CONTINUOUS, samps_per_chan=buffered)
    return task.timing.samp_clk_rate


def blocks(task, rate):
    """Yields a list of volts for each channel, again and again."""
    while True:
        block = task.read(number_of_samples_per_channel=max(2, int(rate / BLOCKS_A_SECOND)))
        yield block if task.number_of_channels > 1 else [block]


def send_lines(connection, source):
    count = 0
    for block in source:
        line = "%d" + ",%.6f" * len(block) + "\n"
        connection.sendall("".join(line % (count + i, *volts) for i, volts in enumerate(zip(*block))).encode())
        count += len(block[0])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("channels", help="such as Dev1/ai0:2")
    parser.add_argument("--rate", type=float, default=10000, help="samples per second")
    parser.add_argument("--range", type=float, default=10, help="the inputs' range, in volts either way")
    parser.add_argument("--host", default="127.0.0.1", help="this computer's address, if millforce runs on another")
    parser.add_argument("--port", type=int, default=5025)
    options = parser.parse_args()

    with nidaqmx.Task() as task, socket.create_server((options.host, options.port)) as server:
        rate = open_task(task, options)
        print(f"In millforce, give the port {options.host}:{server.getsockname()[1]} and the rate {rate} Hz.", flush=True)
        # Windows hears Ctrl-C only between waits.
        server.settimeout(0.5)
        while True:
            try:
                connection, _ = server.accept()
            except socket.timeout:
                continue
            # Any fault, such as the card's overflow, ends the connection. millforce makes a new one, and marks the gap.
            try:
                with connection:
                    connection.settimeout(BUFFER_SECONDS)
                    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    task.start()
                    send_lines(connection, blocks(task, rate))
            except (OSError, nidaqmx.DaqError) as error:
                print(f"The connection has ended: {error}", flush=True)
            task.stop()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass
