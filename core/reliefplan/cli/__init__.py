"""The `reliefplan` command."""

import io
import sys
from typing import Any

import click

from reliefplan.cli import plans
from reliefplan.cli.check import check
from reliefplan.cli.distances import distances
from reliefplan.cli.kept import kept
from reliefplan.cli.output import say
from reliefplan.cli.serve import serve
from reliefplan.cli.sweep import sweep
from reliefplan.cli.update import update
from reliefplan.model import NoPlanError, ReliefplanError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        for stream in sys.stdout, sys.stderr:
            if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot take every name
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except NoPlanError as error:
            say(str(error), err=True)
            ctx.exit(1)
        except ReliefplanError as error:
            say(f"Error: {error}", err=True)
            ctx.exit(2)


@click.group(
    cls=_Commands,
    commands=[
        plans.front,
        plans.plan,
        plans.compare,
        check,
        plans.export,
        sweep,
        distances,
        kept,
        update,
    ],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    envvar="STREAMLIT_SERVER_PORT",
    help="The app's port [8501].",
)
@click.option("--share", is_flag=True, help="Open the app to your network. There is no login.")
@click.option("--no-browser", is_flag=True, help="Start the app without opening a browser.")
@click.version_option(package_name="reliefplan")
@click.pass_context
def main(ctx: click.Context, port: int | None, share: bool, no_browser: bool) -> None:
    """Plan where to open relief distribution centres. With no command, start the app.

    AREA is a village list, a scenario file or a bundled area: koul, mbayene, mont-rolland,
    sandiara, notto-gouye-diama, taiba-ndiaye, thienaba or koul-all.
    """
    if ctx.invoked_subcommand is None:
        serve(port=port, share=share, browser=not no_browser)
