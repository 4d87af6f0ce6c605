"""Ctrl-C, which must end any command at once and leave no half-made file."""

import contextlib
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator

from ..files.atomic import abandon_scratch

INTERRUPTED = 130


def take_ctrl_c_from_blender() -> None:
    """Under `blender --command`, Blender's own handler only sets a flag."""
    if "bpy" in sys.modules and sys.modules["bpy"].app.binary_path:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def report_interruption() -> int:
    print("planetgen: interrupted", file=sys.stderr, flush=True)
    return INTERRUPTED


@contextlib.contextmanager
def ending_on_ctrl_c() -> Iterator[None]:
    """For a call into Blender, during which Python would not hear Ctrl-C for minutes."""
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    heard, told = socket.socketpair()
    told.setblocking(False)
    watcher = threading.Thread(target=_watch, args=(heard,))
    before = signal.set_wakeup_fd(told.fileno())
    watcher.start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(before)
        told.close()
        watcher.join()
        heard.close()


def _watch(heard: socket.socket) -> None:
    while signals := heard.recv(16):
        if signal.SIGINT in signals:
            abandon_scratch()
            os._exit(report_interruption())
