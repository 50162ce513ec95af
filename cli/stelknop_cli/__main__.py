"""Lets `python -m stelknop_cli` stand in for the `stelknop` command."""

from stelknop_cli.main import main

if __name__ == "__main__":
    main(prog_name="stelknop")
