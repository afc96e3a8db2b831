"""Users' text, made safe to show."""


def printable(text: str, longest: int | None = None) -> str:
    """Without control characters, which a terminal would obey. Line breaks stay, unless `longest` is given."""
    kept = "".join(c if c.isprintable() or (c == "\n" and longest is None) else " " for c in text)
    return kept if longest is None or len(kept) <= longest else f"{kept[: longest // 2]}…{kept[-longest // 2 :]}"
