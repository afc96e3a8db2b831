"""Run comparisons, and write their results into docs/validation.md."""

import argparse
import sys
from importlib import import_module

from validation.catalogue import QUICK, SLOW
from validation.evidence import Comparison, MissingReferenceError, Row
from validation.manual import markdown_table, replace_part


def _cells(row: Row) -> list[str]:
    unit = "" if row.absolute else " %"
    difference = f"{row.difference:+.2g}" if row.absolute else f"{round(row.difference, 2) + 0.0:+.2f}"
    verdict = "holds" if row.holds else f"**miss**. {row.cause}".strip()
    return [row.subject, f"{row.ours:.6g}", f"{row.theirs:.6g}", difference + unit, f"{row.tolerance:g}{unit}", verdict]


def section(comparison: Comparison) -> str:
    headings = ["quantity", "ltca", "reference", "difference", "tolerance", "result"]
    parts = [
        f"## {comparison.title}",
        f"Evidence: {comparison.kind}. {comparison.reference}",
        f"Tolerance: {comparison.reason}",
        markdown_table(headings, [_cells(row) for row in comparison.rows]),
    ]
    if comparison.figure:
        parts.append(f"![{comparison.title}](figures/{comparison.figure})")
    return "\n\n".join(parts)


def main() -> int:
    parser = argparse.ArgumentParser("scripts/validate", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"default: all. Quick: {', '.join(QUICK)}. Slow: {', '.join(SLOW)}")
    names = parser.parse_args().names or QUICK + SLOW
    if unknown := set(names) - {*QUICK, *SLOW}:
        parser.error(f"there is no comparison {unknown.pop()!r}; see --help")
    unexplained = 0
    for name in names:
        try:
            comparison = import_module(f"validation.{name}").compare()
        except MissingReferenceError as error:
            print(f"Skipped {name}: {error}.", file=sys.stderr)
            continue
        print(section(comparison), end="\n\n", flush=True)
        replace_part("validation.md", name, section(comparison))
        unexplained += sum(not row.holds and not row.cause for row in comparison.rows)
    return int(unexplained > 0)


if __name__ == "__main__":
    sys.exit(main())
