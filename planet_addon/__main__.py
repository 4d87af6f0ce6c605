"""`python -m planet_addon` is `planetgen`."""

from .cli import run

if __name__ == "__main__":
    run()
