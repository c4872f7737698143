"""Makes a site of pages that are written to be read as files on GitHub.

README.md becomes the home page. A file or folder that a page links to outside `docs/` is added to
the site under `repository/`, so the site needs no copy of the repository elsewhere.
"""

import logging
import posixpath
import re
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
README = ROOT / "README.md"
STYLE = ROOT / "manual" / "site.css"

# Files of these kinds are shown on a page. Any other, such as a picture, is copied as it is.
LANGUAGES = {
    "": "text",
    ".cff": "yaml",
    ".cpp": "cpp",
    ".csv": "text",
    ".md": "markdown",
    ".py": "python",
    ".rs": "rust",
    ".tex": "latex",
    ".toml": "toml",
    ".txt": "text",
    ".yml": "yaml",
}
BUILD_FOLDERS = {"__pycache__", "out", "target"}
NOT_SEARCHED = "---\nsearch:\n  exclude: true\n---\n"

# Code is matched too, so that what looks like a link inside it is passed over.
CODE_OR_LINK = re.compile(r"(?P<ticks>`+).*?(?P=ticks)|\]\((?P<target>[^()\s]+)\)", re.DOTALL)
FENCE_WITH_FILE_NAME = re.compile(r"^```(\w+) (\S+)$", re.MULTILINE)
TABLE_ROW = re.compile(r"^\|.*", re.MULTILINE)
INLINE_CODE = re.compile(r"`[^`]+`")
API_COMMENT = re.compile(r"^<!-- (::: .*?) -->$", re.MULTILINE | re.DOTALL)

# In a strict build, a warning to a logger under `mkdocs` is an error.
log = logging.getLogger("mkdocs.hooks.manual")


def site_path(path: Path) -> str:
    """Where a file or folder of the repository lies among the site's sources."""
    if path == README:
        return "index.md"
    if path.is_relative_to(DOCS) and path.is_file():
        return path.relative_to(DOCS).as_posix()
    # MkDocs and many web servers leave out names that begin with a dot.
    parts = [re.sub(r"^\.", "dot-", part) for part in path.relative_to(ROOT).parts]
    name = "/".join(["repository", *parts])
    return f"{name}.md" if has_page(path) else name


def has_page(path: Path) -> bool:
    return path.is_dir() or path.suffix in LANGUAGES


def link_between(page: Path, target: Path) -> str:
    folder = posixpath.dirname(site_path(page)) or "."
    return quote(posixpath.relpath(site_path(target), folder))


def entries_of(folder: Path) -> list[Path]:
    entries = [entry for entry in folder.iterdir() if not entry.name.startswith(".")]
    return sorted(entry for entry in entries if entry.name not in BUILD_FOLDERS)


def page_of(path: Path) -> str:
    """A folder's list of entries, or a file's text."""
    if path.is_dir():
        links = [f"- [`{entry.name}`]({link_between(path, entry)})" for entry in entries_of(path)]
        body = "\n".join(links)
    else:
        text = path.read_text(encoding="utf-8", errors="replace").rstrip()
        # Longer than any fence inside the file.
        fence = "`" * 8
        body = f"{fence}{LANGUAGES[path.suffix]}\n{text}\n{fence}"
    return f"{NOT_SEARCHED}# `{path.relative_to(ROOT).as_posix()}`\n\n{body}\n"


def add_to_site(path: Path, files: Files, config: MkDocsConfig) -> None:
    name = site_path(path)
    if files.get_file_from_path(name) is not None:
        return
    content = page_of(path) if has_page(path) else path.read_bytes()
    files.append(File.generated(config, name, content=content, inclusion=InclusionLevel.NOT_IN_NAV))
    if path.is_dir():
        for entry in entries_of(path):
            add_to_site(entry, files, config)


def with_site_links(page: Path, files: Files, config: MkDocsConfig) -> str:
    """The text of `page`, with links that lead to the site's copies. Missing copies are added."""

    def replace(match: re.Match[str]) -> str:
        if match["target"] is None:
            return match[0]
        url = urlsplit(match["target"])
        if url.scheme or not url.path:
            return match[0]
        target = (page.parent / unquote(url.path)).resolve()
        if not target.is_relative_to(ROOT) or not target.exists():
            log.warning("%s: the repository has no %s", page.relative_to(ROOT), url.path)
            return match[0]
        add_to_site(target, files, config)
        return f"]({url._replace(path=link_between(page, target)).geturl()})"

    return CODE_OR_LINK.sub(replace, page.read_text(encoding="utf-8"))


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = {DOCS / file.src_uri: file for file in files.documentation_pages()}
    pages[README] = File.generated(config, site_path(README), content="")
    files.append(pages[README])
    files.append(File.generated(config, STYLE.name, abs_src_path=str(STYLE)))
    for path, file in pages.items():
        file.content_string = with_site_links(path, files, config)
    return files


def with_bare_bars(row: re.Match[str]) -> str:
    """In a table, GitHub needs `\\|` for a bar in code, where MkDocs would show the backslash."""
    return INLINE_CODE.sub(lambda code: code[0].replace("\\|", "|"), row[0])


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    if page.file.src_uri.startswith("repository/"):
        return markdown
    markdown = FENCE_WITH_FILE_NAME.sub(r'```\1 title="\2"', markdown)
    markdown = TABLE_ROW.sub(with_bare_bars, markdown)
    # The directives for mkdocstrings are written as comments, which GitHub hides.
    return API_COMMENT.sub(r"\1", markdown)
