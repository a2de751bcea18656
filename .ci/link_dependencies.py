"""Give an empty environment the dependencies that a wheel declares, and no other package.

    python link_dependencies.py WHEEL SITE_PACKAGES

They are linked from the environment that runs this, which spares installing them again.
"""

import os
import shutil
import sys
import zipfile
from importlib.metadata import Distribution, PathDistribution, distribution
from importlib.util import cache_from_source
from pathlib import Path

from packaging.requirements import Requirement


def needed_by(package: Distribution) -> list[Distribution]:
    """Return what the package needs without its extras, and what those need in turn."""
    found: dict[tuple[str, str], Distribution] = {}
    waiting = [(package, "")]
    while waiting:
        dependent, extra = waiting.pop()
        for requirement in map(Requirement, dependent.requires or []):
            if requirement.marker is None or requirement.marker.evaluate({"extra": extra}):
                needed = distribution(requirement.name)
                for wanted in "", *requirement.extras:
                    if (needed.name, wanted) not in found:
                        found[needed.name, wanted] = needed
                        waiting.append((needed, wanted))
    return [needed for (_name, extra), needed in found.items() if not extra]


def link(package: Distribution, site_packages: Path) -> None:
    names = [str(file) for file in package.files or [] if file.parts[0] != ".."]  # no commands
    bytecode = [cache_from_source(name) for name in names if name.endswith(".py")]
    for name in names + bytecode:
        source, target = Path(str(package.locate_file(name))), site_packages / name
        if source.exists() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                os.link(source, target)
            except OSError:  # another disk
                shutil.copy2(source, target)


if __name__ == "__main__":
    wheel, site_packages = sys.argv[1:]
    (metadata,) = (each for each in zipfile.Path(wheel).iterdir() if each.suffix == ".dist-info")
    for each in needed_by(PathDistribution(metadata)):
        link(each, Path(site_packages))
