"""The commands: parse, call, print. Each imports its work when it runs, so that --help loads click alone."""

import atexit
import gc
import io
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import click

from assure.cli import build, check, diff, init, inspect, package, plan, run, sample, schema, verify
from assure.common import VERSION


def _prepare_streams() -> None:
    """A file or a pipe gets UTF-8 in any locale. A terminal keeps its encoding, with escapes for what that lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def _prepare_process() -> None:
    # A command is mostly imports, which make no garbage. Looking for some, then and at exit, costs a sixth of it.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Unwind as for Ctrl-C, so that a cancelled job leaves nothing half written.
    for sent in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(sent) == signal.SIG_DFL:
            signal.signal(sent, signal.default_int_handler)


def _leave(status: int, message: str) -> NoReturn:
    from assure.cli.terminal import complain

    try:
        complain(message)
    except OSError:
        sys.stderr = io.StringIO()
    sys.exit(status)


@contextmanager
def _reporting_os_errors() -> Iterator[None]:
    """Never with status 1, which is a verdict."""
    try:
        yield
    except OSError as error:
        # What is still buffered cannot be written either.
        sys.stdout = io.StringIO()
        if isinstance(error, BrokenPipeError):
            sys.stderr = io.StringIO()
            sys.exit(141)
        _leave(2, f"{error.filename or 'the output'}: {error.strerror}. Mend that, and repeat the command.")


class _Commands(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        _prepare_streams()
        with _reporting_os_errors():
            return super().main(*arguments, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # --help and --version print here. Left to click, a closed pipe would be status 1.
        with _reporting_os_errors():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from assure.common.errors import InputError, MissingToolError

        _prepare_process()
        try:
            with _reporting_os_errors():
                return super().invoke(ctx)
        except InputError as error:
            _leave(2, str(error))
        except MissingToolError as error:
            _leave(3, str(error))
        except KeyboardInterrupt:
            _leave(130, "Interrupted.")

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[
        init.init,
        plan.plan,
        inspect.inspect,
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
