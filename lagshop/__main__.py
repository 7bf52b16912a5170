"""Runs `python -m lagshop` as `lagshop`."""

from scheduling.cli import main

if __name__ == "__main__":
    main()
