import re
import shlex
import subprocess
import sys
import tomllib
from collections import Counter
from functools import cache
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

import ltca
from ltca.case.messages import _tables, keys_of
from ltca.case.models import Case
from scripts.manual.keys import parts
from validation.evidence import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MARKDOWN = MarkdownIt("commonmark").enable("table")
SOURCE_SUFFIXES = {".py", ".pyi", ".js", ".html", ".toml"}


def test_every_key_of_a_case_is_in_the_manual():
    words = set(re.findall(r"\w+", " ".join(page.read_text(encoding="utf-8") for page in PAGES)))
    assert {key for _, table in _tables(Case) for key in keys_of(table)} - words == set()


def inline_parts(page):
    """The runs of text outside code blocks, each with the token that opens it."""
    tokens = MARKDOWN.parse(page.read_text(encoding="utf-8"))
    return [(opening, token.children) for opening, token in pairwise(tokens) if token.type == "inline"]


@cache
def anchors(page):
    """As GitHub names them: in lower case, without punctuation, and numbered where a heading is repeated."""
    seen, names = Counter(), set()
    for opening, parts_of_line in inline_parts(page):
        if opening.type == "heading_open":
            title = "".join(part.content for part in parts_of_line)
            name = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            names.add(f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return names


def links(page):
    """Where a page's links and pictures point, within the project."""
    found = [part.attrs.get("href") or part.attrs.get("src") for _, line in inline_parts(page) for part in line]
    return [unquote(link) for link in found if link and not urlsplit(link).scheme]


def target(page, link):
    name = link.partition("#")[0]
    return (page.parent / name).resolve() if name else page


def is_dead(page, link):
    file, anchor = target(page, link), link.partition("#")[2]
    return not file.exists() or bool(anchor and anchor not in anchors(file))


def test_every_link_leads_to_a_file_and_a_heading():
    found = [(page, link) for page in PAGES for link in links(page)]
    assert found and [f"{page.relative_to(ROOT)}: {link}" for page, link in found if is_dead(page, link)] == []


def test_the_link_check_finds_dead_links(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# `[material.NAME]`\n## Wöhler's curve\n## Wöhler's curve\n```toml\n# comment\n```\n"
        "[a](#materialname) [b](page.md#wöhlers-curve-1) [c](#comment)\n\n"
        "| a |\n| - |\n| [d](page.md#gone) ![e](gone.png) [f](method/gone.md) |\n",
        encoding="utf-8",
    )
    dead = [link for link in links(page) if is_dead(page, link)]
    assert dead == ["#comment", "page.md#gone", "gone.png", "method/gone.md"]


def test_every_page_that_the_source_names_exists():
    """Messages and comments name `docs/PAGE.md`. The docstrings of a case's keys link from within that folder."""
    folders = [ROOT / name for name in ("ltca", "meshes", "scripts", "tests", "validation")]
    files = [file for folder in folders for file in folder.rglob("*") if file.suffix in SOURCE_SUFFIXES]
    named = re.compile(r"(?:docs/|\]\()([a-z/-]+\.md(?:#[\w-]+)?)")
    found = [
        (file, link)
        for file in files
        if not file.samefile(__file__)
        for link in named.findall(file.read_text(encoding="utf-8"))
    ]
    dead = [f"{file.relative_to(ROOT)}: {link}" for file, link in found if is_dead(ROOT / "docs/README.md", link)]
    assert found and dead == []


def test_the_tables_of_keys_are_those_of_the_models():
    page = (ROOT / "docs/case-file.md").read_text(encoding="utf-8")
    assert [name for name, text in parts().items() if text not in page] == [], "run python -m scripts.manual.keys"


def test_every_public_name_is_in_the_manual():
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert [name for name in ltca.__all__ if not (getattr(ltca, name) and re.search(rf"[.`]{name}\b", page))] == []


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("job", ["compare", "spectrum", "rig"])
def test_a_tutorial_runs_as_it_is_written(job, command, tmp_path):
    found = blocks(ROOT / f"docs/tutorial-{job}.md")
    assert {kind for kind, _ in found} == {"toml", "sh", "python"}
    for kind, text in found:
        if kind == "toml":
            (tmp_path / text.split()[1]).write_text(text, encoding="utf-8")
        elif kind == "python":
            exec(text, {})
        else:
            for line in text.splitlines():
                code, _, err = command(*shlex.split(line)[1:])
                assert code == 0, err


def test_the_other_examples_use_real_keys_and_options(command):
    found = [block for page in PAGES if "tutorial" not in page.name for block in blocks(page)]
    for text in (text for kind, text in found if kind == "toml"):
        assert set(tomllib.loads(text)) <= {*Case.model_fields, "extends"}
    lines = [shlex.split(line, comments=True) for kind, text in found if kind == "sh" for line in text.splitlines()]
    for _, name, *words in (line for line in lines if line[0] == "ltca"):
        code, known, _ = command(name, "--help")
        assert code == 0 and all(word in known for word in words if word.startswith("--"))


def test_help_needs_none_of_the_heavy_libraries():
    probe = "import sys, ltca.cli.app; print({'numpy', 'pydantic', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True).strip() == "set()"
