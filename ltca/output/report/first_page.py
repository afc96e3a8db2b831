"""What stands on a report's first page. It must fit one sheet, so the rest is left to the warnings at the end."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ltca.output.views.view import TextTable, View

# How the sentences start in which reasons and findings say what to do. Any other stays with its reason.
_ADVICE = re.compile(
    r"(Avoid|Change|Check|Cool|Cut|Describe|Give|Keep|Lower|Make|Raise|Reduce|Relieve|Run|Set|Smooth|Take|Thicken|Tighten"
    r"|Against the undercut|As a first step|A case depth of|No case depth|The edge needs|There is no finer)\b"
    r"|`ltca (optimize|settings|design)"
)
# In a wide font, a page has so many lines beside its headings and its table, each of so many characters.
_LINES, _LINE = 40, 105
# The picture would be too small to read in fewer lines.
_LEAST_PICTURE_LINES = 9


@dataclass(frozen=True)
class Opening:
    """What a result adds to its view's verdict, reasons and findings."""

    kind: str  # of the calculation
    grounds: Sequence[str]  # for the verdict, where the view's reasons do not tell them
    limits: Sequence[str]
    assumptions: Sequence[str]
    changes: Sequence[str] = ()
    lives: TextTable | None = None
    picture: bytes | None = None  # of the place that limits the life


@dataclass(frozen=True)
class FirstPage:
    reasons: Sequence[str]  # numbered from 1, with the grave findings
    changes: Sequence[str]
    is_cut: bool  # some of them have found no room
    picture: bytes | None


def first_page(view: View, opening: Opening) -> FirstPage:
    """Each sentence is said once: either as a reason, or as what to change."""
    grave = [each.text for each in view.findings if each.severity == "high" or each.code == "no_requirement"]
    said, reasons, advice = "", list[str](), list[tuple[int, str]]()
    for index, text in enumerate([*view.reasons, *grave]):
        sentences = [each for each in re.split(r"(?<=\.) (?=[A-Z`])", text) if each not in said]
        said += text
        if facts := " ".join(each for each in sentences if not _ADVICE.match(each)):
            reasons.append("Warning: " * (index >= len(view.reasons)) + facts)
        if remedy := " ".join(filter(_ADVICE.match, sentences)):
            advice.append((len(reasons), remedy))
    headlines = 1.3 * _lines([view.verdict], 1.4) + 1.4 * _lines([view.name], 1.9)
    room = _LINES - headlines - _lines([*opening.grounds, *opening.limits, *opening.assumptions])
    shown = _fitting(reasons, 0.6 * room)
    changes = [f"For {number}: " * (len(reasons) > 1) + text for number, text in advice if number <= len(shown)]
    changes = [*changes, *opening.changes] or [_without_advice(view)]
    fitting = _fitting(changes, room - _lines(shown))
    picture = opening.picture if room - _lines([*shown, *fitting]) >= _LEAST_PICTURE_LINES else None
    return FirstPage(shown, fitting, len(shown) < len(reasons) or len(fitting) < len(changes), picture)


def _without_advice(view: View) -> str:
    if view.outcome == "met":
        return "The verdict asks for no change." + " The warnings say what would make it surer." * bool(view.findings)
    return "See the warnings at the end." if view.findings else "Nothing follows from this result."


def _lines(texts: Iterable[str], widening: float = 1.0) -> int:
    return sum(int(widening * len(each)) // _LINE + 1 for each in texts)


def _fitting(texts: Sequence[str], room: float) -> list[str]:
    return [text for text, end in zip(texts, accumulate(_lines([each]) for each in texts), strict=True) if end <= room]
