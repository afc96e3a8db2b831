"""Run comparisons, and write their results into docs/validation.md."""

import argparse
import sys
from importlib import import_module

from scripts.manual.pages import replace_part, save_figure
from validation.catalogue import GROUPS
from validation.evidence import MissingReferenceError
from validation.page import section


def main() -> int:
    parser = argparse.ArgumentParser("scripts/validate", description=__doc__)
    groups = ". ".join(f"{group}: {', '.join(members)}" for group, members in GROUPS.items())
    parser.add_argument("names", nargs="*", help=f"groups or their members; by default all. {groups}")
    parser.add_argument("--check", action="store_true", help="leave the manual as it is")
    arguments = parser.parse_args()
    names = [name for given in arguments.names or GROUPS for name in GROUPS.get(given, (given,))]
    if unknown := set(names).difference(*GROUPS.values()):
        parser.error(f"there is no comparison {unknown.pop()!r}; see --help")
    unexplained = 0
    for name in names:
        try:
            comparison = import_module(f"validation.{name}").compare()
        except MissingReferenceError as error:
            print(f"Skipped {name}: {error}.", file=sys.stderr)
            continue
        print(section(name, comparison), end="\n\n", flush=True)
        if not arguments.check:
            if comparison.figure:
                save_figure(name, comparison.figure)
            replace_part("validation.md", name, section(name, comparison))
        unexplained += sum(not row.holds and not row.cause for row in comparison.rows)
    return int(unexplained > 0)


if __name__ == "__main__":
    sys.exit(main())
