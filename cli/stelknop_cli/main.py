"""The `stelknop` command."""

import io
import os
import sys
from importlib import import_module
from keyword import iskeyword
from typing import Any

import click

import stelknop
from stelknop_cli import memory
from stelknop_cli.commands import COMMANDS
from stelknop_cli.terminal import show_findings


class Commands(click.Group):
    """Loads a command when it is asked for, and turns each kind of failure into its exit code."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For an unknown name all are loaded, because click suggests one from those that it has.
        needed = [cmd_name] if cmd_name in COMMANDS else COMMANDS
        for name in needed:
            module = f"{name}_" if iskeyword(name) else name
            self.add_command(getattr(import_module(f"stelknop_cli.commands.{module}"), module))
        return super().get_command(ctx, cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except stelknop.StationError as error:
            show_findings(error.findings, err=True)
            ctx.exit(1)
        except stelknop.Misuse as error:
            raise click.UsageError(str(error)) from None
        except OSError as error:
            reason = error.strerror or str(error)
            raise click.ClickException(f"{error.filename}: {reason}" if error.filename else reason) from None
        except Exception as error:
            if os.environ.get("STELKNOP_DEBUG"):
                raise
            message = f"stelknop itself failed ({type(error).__name__}: {error}); please report it"
            raise click.ClickException(f"{message}, with what STELKNOP_DEBUG=1 prints") from None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(stelknop.__version__, prog_name="stelknop", message="%(prog)s %(version)s")
def main() -> None:
    """Design, prove and draw a classic Dutch (NS) station interlocking from one YAML file.

    Not certified for a live railway.

    Exit codes: 0 fine, warnings allowed; 1 a station has an error, or is unsafe or unproved; 2 misuse.
    """
    memory.collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page lacks some names' letters
