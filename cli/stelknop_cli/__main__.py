"""Starts the `stelknop` command. `python -m stelknop_cli` does the same."""

from stelknop_cli.interrupt import quiet_ctrl_c


def launch() -> None:
    with quiet_ctrl_c():
        from stelknop_cli.main import main  # imported here, since Ctrl-C may come while it loads

        main(prog_name="stelknop")


if __name__ == "__main__":
    launch()
