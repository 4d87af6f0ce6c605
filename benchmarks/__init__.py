"""Speed and memory, each beside a peer timed in the same run."""
