"""The commands: parse, call, print. Each imports its work when it runs, so that --help loads click alone."""

import atexit
import gc
import io
import signal
import sys
from typing import Any

import click

from assure.cli import build, check, diff, init, package, plan, run, sample, schema, verify
from assure.common import VERSION


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        from assure.cli.terminal import complain, tolerate_any_character
        from assure.common.errors import InputError, MissingToolError

        tolerate_any_character()
        # A command is mostly imports, which make no garbage. Looking for some, then and at exit, costs a sixth of it.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        # Unwind as for Ctrl-C, so that a cancelled job leaves nothing half written.
        for sent in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
            if signal.getsignal(sent) == signal.SIG_DFL:
                signal.signal(sent, signal.default_int_handler)
        try:
            return super().invoke(ctx)
        except (InputError, MissingToolError) as error:
            complain(str(error))
            sys.exit(2 if isinstance(error, InputError) else 3)
        except KeyboardInterrupt:
            complain("Interrupted.")
            sys.exit(130)
        except OSError as error:
            # Never status 1, which is a verdict. What is still buffered cannot be written either.
            sys.stdout = io.StringIO()
            if isinstance(error, BrokenPipeError):
                sys.exit(141)
            complain(f"{error.filename or 'the output'}: {error.strerror}. Mend that, and repeat the command.")
            sys.exit(2)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[
        init.init,
        plan.plan,
        check.check,
        build.build,
        package.package,
        verify.verify,
        diff.diff,
        sample.sample,
        run.run,
        schema.schema,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="assure", message="%(prog)s %(version)s")
def main() -> None:
    """Turn a case file into a quantitative assurance case. Start with `assure init`.

    Bad input is exit status 2; a missing program or library is 3.
    """
