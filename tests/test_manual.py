import ast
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
from ltca.studies.design.as_cut import search
from ltca.studies.design.requirement import sizes
from scripts.manual.keys import parts
from scripts.manual.pages import PROSE_WIDTH, TABLE_WIDTH, blocks, save_case
from validation.evidence import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIALS = [page for page in PAGES if page.name.startswith("tutorial-")]
DESIGN_TUTORIAL = ROOT / "docs/tutorial-requirement.md"
NUMBER = r"\d([\d,.]*\d)?"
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


def long_lines(page):
    """Their numbers. Tables and code cannot be wrapped, so they may be wider than prose."""
    text = page.read_text(encoding="utf-8")
    wide = {n for token in MARKDOWN.parse(text) if token.type in ("table_open", "fence") for n in range(*token.map)}
    for index, line in enumerate(text.splitlines()):
        if len(line) > (TABLE_WIDTH if index in wide else PROSE_WIDTH):
            yield index + 1


def test_no_line_is_too_long(tmp_path):
    assert [f"{page.relative_to(ROOT)}:{number}" for page in PAGES for number in long_lines(page)] == []
    (tmp_path / "page.md").write_text(f"{'a' * 121}\n\n| a |\n| - |\n| {'a' * 156} |\n| {'a' * 157} |\n")
    assert list(long_lines(tmp_path / "page.md")) == [1, 6]


def test_the_tables_of_keys_are_those_of_the_models():
    page = (ROOT / "docs/case-file.md").read_text(encoding="utf-8")
    assert [name for name, text in parts().items() if text not in page] == [], "run python -m scripts.manual.keys"


def test_every_public_name_is_in_the_manual():
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert [name for name in ltca.__all__ if not (getattr(ltca, name) and re.search(rf"[.`]{name}\b", page))] == []


def calls(tree, *names):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names]


def finding_codes(file):
    """A code is the second argument of `Finding` or `as_findings`. Any form that is not known here fails the test."""
    tree = ast.parse(file.read_text(encoding="utf-8"))
    for call in calls(tree, "Finding", "as_findings"):
        if not call.args:
            assert [each.arg for each in call.keywords] == [None], f"{file}: only a stored finding may be unpacked"
        elif ast.unparse(call.args[1]) == "f'cut_{name}'":
            yield from (f"cut_{each.args[0].value}" for each in calls(tree, "check"))
        elif file != ROOT / "ltca/support/findings.py":
            yield ast.literal_eval(call.args[1])


def test_every_finding_has_one_entry_and_every_entry_a_finding():
    codes = {code for file in (ROOT / "ltca").rglob("*.py") for code in finding_codes(file)}
    page = (ROOT / "docs/reading-a-result.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^- `(\w+)`: ", page, re.MULTILINE)) == sorted(codes)


def test_the_index_leads_to_every_page():
    """The pages of the method are listed by their overview."""
    lists = ROOT / "docs/README.md", ROOT / "docs/method.md"
    listed = {target(page, link) for page in lists for link in links(page)}
    assert set(PAGES) - listed == {ROOT / "README.md", ROOT / "docs/README.md"}


def commands(block):
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
    return [words for words in lines if words]


def follow(tutorial, command, folder, may_differ=NUMBER):
    """Do all that it says, and find each line of its `text` blocks in what the commands before them printed."""

    def plain(text):
        return re.sub(may_differ, "…", " ".join(text.split()))

    printed = ""
    for kind, text in blocks(tutorial):
        if kind == "toml":
            save_case(text, folder)
        elif kind == "python":
            exec(text, {})
        elif kind == "sh":
            printed = ""
            for program, *arguments in commands(text):
                code, out, err = command(*arguments)
                assert (program, code) == ("ltca", 0), err
                printed += out
        else:
            assert kind == "text"
            for line in text.splitlines():
                assert plain(line) in plain(printed)
    named = re.findall(r"`([\w/-]+\.(?:html|png|toml|csv))`", tutorial.read_text(encoding="utf-8"))
    assert named and [name for name in named if not (folder / name).exists()] == []


@pytest.mark.parametrize("tutorial", sorted(set(TUTORIALS) - {DESIGN_TUTORIAL}), ids=lambda page: page.stem)
def test_a_tutorial_runs_as_it_is_written(tutorial, command, tmp_path):
    follow(tutorial, command, tmp_path)


def test_the_tutorial_on_a_requirement_runs_with_a_short_search(command, tmp_path, monkeypatch):
    """The real search takes minutes. This one has the same requirement, but makes one rough round, checks 32 pairs at
    `coarse`, and ends after the first size. So its pair, its life and its verdict are not those of the tutorial."""
    (tmp_path / "short.toml").write_text('solver.resolution = "coarse"\ntolerances.samples = 32\n')
    monkeypatch.setattr(sizes, "_MOST_SIZES", 0)
    monkeypatch.setattr(search, "_WHOLE_ROUNDS", 0)

    def shortened(name, *arguments):
        short = ["--evaluations", "10", "--tables", "short.toml", "--workers", "1"]
        return command(name, *arguments, *short * (name == "design"))

    follow(DESIGN_TUTORIAL, shortened, tmp_path, rf"{NUMBER}|(NOT )?\b(met|established)\b")


def test_the_other_examples_use_real_keys_and_options(command):
    found = [block for page in PAGES if page not in TUTORIALS for block in blocks(page)]
    for text in (text for kind, text in found if kind == "toml"):
        assert set(tomllib.loads(text)) <= {*Case.model_fields, "extends"}
    lines = [words for kind, text in found if kind == "sh" for words in commands(text)]
    for _, name, *words in (line for line in lines if line[0] == "ltca"):
        code, known, _ = command(name, "--help")
        assert code == 0 and all(word in known for word in words if word.startswith("--"))


def test_help_needs_none_of_the_heavy_libraries():
    probe = "import sys, ltca.cli.app; print({'numpy', 'pydantic', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True).strip() == "set()"
