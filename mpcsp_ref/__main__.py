"""`python -m mpcsp_ref`."""

from mpcsp_ref.cli.main import run

if __name__ == "__main__":
    run()
