"""`planetgen batch`: many planets, made by worker processes, resumable at any moment."""

from .command import add_batch_options, run_batch
from .worker import WORKER_COMMAND, serve

__all__ = ["WORKER_COMMAND", "add_batch_options", "run_batch", "serve"]
