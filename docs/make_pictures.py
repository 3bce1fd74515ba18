"""Makes the pictures of the README and the manual from real commands.

    python docs/make_pictures.py [FOLDER]

They go to docs/pictures unless another folder is named. With the same versions of matplotlib and
rich, the same games give the same bytes.
"""

import argparse
import io
import os
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

from adversary.files import write_text

COLUMNS = 80
TRACE = "play record -k 4"
FIGURES = {
    "bounds.svg": "table",
    "graph.svg": "play theorem4",
    "rules.svg": "play theorem4 --draw rules",
}

# rich's own template loads its font from the web.
TEMPLATE = """\
<svg xmlns="http://www.w3.org/2000/svg" width="700" viewBox="0 0 {width} {height}">
<style>
.{unique_id}-matrix {{
  font-family: "DejaVu Sans Mono", Menlo, Consolas, monospace;
  font-size: {char_height}px;
}}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})">
{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g>
</g>
</svg>
"""


def adversary(*words: str) -> str:
    """What the command prints on a colour terminal."""
    terminal = {"COLUMNS": str(COLUMNS), "FORCE_COLOR": "1", "TERM": "xterm"}
    settings = ("NO_COLOR", "COLORTERM", "TTY_COMPATIBLE")
    environment = {name: value for name, value in os.environ.items() if name not in settings} | terminal
    command = [sys.executable, "-m", "adversary", *words]
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout


def screenshot(command: str) -> str:
    console = Console(record=True, width=COLUMNS, file=io.StringIO())
    console.print(Text(f"$ adversary {command}", "bold"))
    console.print(Text.from_ansi(adversary(*command.split()).rstrip()))
    return console.export_svg(title="", theme=MONOKAI, code_format=TEMPLATE, unique_id="trace")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent / "pictures")
    folder = parser.parse_args().folder
    folder.mkdir(exist_ok=True)
    write_text(folder / "trace.svg", screenshot(TRACE))
    for name, command in FIGURES.items():
        adversary(*command.split(), "--figure", str(folder / name))
    print(f"wrote trace.svg, {', '.join(FIGURES)} in {folder}")


if __name__ == "__main__":
    main()
