"""Worker processes for heavy work. Threads gain little, because NumPy's many short calls queue for
Python's global lock.

A task is a file in a shared folder, and so is its answer. The parent looks for answers between its
own steps, and needs no thread, which Blender would not allow.
"""

from .pool import forbid_workers, shut_down
from .tasks import Task, here, offload, results

__all__ = ["Task", "forbid_workers", "here", "offload", "results", "shut_down"]
