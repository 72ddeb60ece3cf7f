"""Install the objects and the patches for Pure Data or Max, or a copy of the examples."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore import __version__
from pyscore.cli.terminal import CommandFailed, say


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=("pd", "max", "examples"))
    parser.add_argument(
        "--to",
        type=Path,
        metavar="DIR",
        help="a folder on Pd's path, Max's Packages folder, or one for the examples",
    )
    parser.add_argument("--pd", type=Path, metavar="DIR", help="where Pd is, if its m_pd.h is not found")


def run(options: Namespace) -> int:
    from pyscore.bridge import installing
    from pyscore.bridge.building import CannotBuild

    folder = (options.to or installing.usual_folder(options.what)).expanduser().absolute()
    installation = installing.Installation(folder / "pyscore" if options.what == "max" else folder)
    try:
        if options.what == "examples":
            installing.install_examples(installation)
            say(f"Copied the examples to {folder}.")
            first, advice = "reading.inscore", "Try: pyscore play"
        elif options.what == "pd":
            installing.install_vanilla(installation)
            installing.install_external(installation, options.pd)
            say(f"Installed [pyscore], [pyscore.signal~] and [pyscore.vanilla] in {folder}.")
            first = f"{installing.PD_PATCHES}/pd/1-first-score.pd"
            advice = ("Add that folder to Pd's path, restart" if options.to else "Restart") + " Pd, and open"
        else:
            installing.install_package(installation, __version__)
            say(f"Installed the package {installation.folder}.")
            first, advice = f"{installing.MAX_PATCHES}/max/1-first-score.maxpat", "Restart Max, and open"
    except OSError as error:
        raise CommandFailed(f"cannot install in {installation.folder}: {error.strerror}") from None
    except CannotBuild as reason:
        raise CommandFailed(
            f"cannot build [pyscore]: {reason}\n"
            f"[pyscore.vanilla] needs no compiler, and is ready: open {folder / 'pyscore.vanilla-help.pd'}"
        ) from None
    finally:
        for path in installation.kept:
            say(f"Kept your version of {path}.")
    say(f"{advice} {installation.folder / first}")
    return 0
