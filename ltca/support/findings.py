"""What a user should know about a result, ranked by how much it matters."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from ltca.support.shown import Shown

Severity = Literal["high", "medium", "low"]
SEVERITIES: tuple[Severity, ...] = ("high", "medium", "low")


@dataclass(frozen=True)
class Finding:
    """Scripts may rely on the `code`. The text is for people."""

    severity: Severity
    code: str
    text: str
    # The indices of the load steps that it concerns; its text names only the first few.
    steps: tuple[int, ...] = field(default=(), repr=False, compare=False)


def as_findings(severity: Severity, code: str, texts: Iterable[str]) -> list[Finding]:
    return [Finding(severity, code, text) for text in texts]


def ranked(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The gravest first, and each text once."""
    by_text: dict[str, Finding] = {}
    for each in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        by_text.setdefault(each.text, each)
    return tuple(by_text.values())


def texts_of(findings: Iterable[Finding]) -> tuple[str, ...]:
    return tuple(each.text for each in findings)


@dataclass(frozen=True, kw_only=True)
class WithFindings(Shown):
    findings: tuple[Finding, ...] = ()  # the gravest first

    @property
    def warnings(self) -> tuple[str, ...]:
        return texts_of(self.findings)
