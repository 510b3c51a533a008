"""What the scripts' command lines share: ranges, atomic output and clean errors."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NoReturn

MAX_K = 50_000_000


def parser(docstring: str | None) -> argparse.ArgumentParser:
    """A parser whose help is the script's docstring, up to its doctest."""
    text = (docstring or "").split(">>>")[0]
    return argparse.ArgumentParser(
        description=text, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def k_range(text: str) -> range:
    """
    >>> k_range("1..1,000"), k_range("17")
    (range(1, 1001), range(17, 18))
    """
    number = r"([0-9]{1,3}(?:[,_][0-9]{3})+|[0-9]+)"
    match = re.fullmatch(rf"{number}(?:\.\.{number})?", text.strip())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 1..1000")
    first, last = (int(re.sub("[,_]", "", end or match[1])) for end in match.groups())
    if not 1 <= first <= last <= MAX_K:
        raise argparse.ArgumentTypeError(f"a range A..B needs 1 <= A <= B <= {MAX_K:,}")
    return range(first, last + 1)


def write(path: Path, pieces: Iterable[str]) -> None:
    """Replace the file whole or not at all."""
    if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
        with path.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(pieces)
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with draft.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def run(main: Callable[[], int]) -> NoReturn:
    """Exit with the code of `main`, turning an error or Ctrl-C into a line of text."""
    try:
        sys.exit(main())
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except OSError as error:
        print(f"{error.filename or 'error'}: {error.strerror}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
    except Exception as error:  # Python's own exit code, 1, would read as a verdict
        print(f"stopped by {type(error).__name__}: {error}", file=sys.stderr)
        sys.exit(2)
