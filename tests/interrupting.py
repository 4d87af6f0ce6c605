"""Pressing Ctrl-C on a command."""

import signal
import subprocess
import time


def interrupted(command, folder, **options):
    """The exit status after Ctrl-C, which comes once the command has been writing for a second."""

    def hear_ctrl_c():  # a background job's children would ignore it
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(list(map(str, command)), preexec_fn=hear_ctrl_c, **options) as process:
        try:
            deadline, looks = time.monotonic() + 120, 0
            while looks < 10:
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
                looks = looks + 1 if any(folder.glob(".partial-*")) else 0
            process.send_signal(signal.SIGINT)
            return process.wait(60)
        finally:
            process.kill()
