"""The manuscript's source for arXiv: what LaTeX read, without the comments."""

import re
from collections.abc import Iterable
from pathlib import Path

from newton_anderson.provenance.tarball import Member, write_tarball
from newton_anderson.support.files import StrPath
from newton_anderson.support.messages import notice

SUBMISSION = Path("paper/submission.tex")

_PICTURES = (".pdf", ".png", ".jpg", ".jpeg")
# A % starts a comment, unless it stands in one of the things that are matched before it.
_KEPT_OR_COMMENT = re.compile(
    rb"(\\begin\{((?:[vV]erbatim|lstlisting|minted|alltt|filecontents)\*?)\}.*?\\end\{\2\}"
    rb"|\\(?:url|href|path|lstinline(?:\[[^]]*\])?)\{[^}]*\}"
    rb"|\\(?:verb\*?|lstinline(?:\[[^]]*\])?)([^a-zA-Z]).*?\3"
    rb"|\\.)|%[^\r\n]*",
    re.DOTALL,
)
_GRAPHICS_IN_A_MACRO = re.compile(rb"\\includegraphics(?=\*?\s*(?:\[[^]]*\])?\s*\{[^{}]*#)")


def pack_arxiv(path: StrPath, read: Iterable[str], bibliography: Path) -> None:
    """arXiv wants main.tex at the top, with main.bbl beside it."""
    # A file from beside paper/ is found at the top, where the search of ../ begins.
    inside = sorted((name for name in read if not Path(name).is_absolute()), key=_is_in_paper)
    members = {name.removeprefix("paper/"): _for_arxiv(Path(name)) for name in inside}
    if bibliography.stat().st_size:
        members["main.bbl"] = bibliography.read_bytes()
    pictures = sorted(name for name in members if name.lower().endswith(_PICTURES))
    members["main.tex"] = _naming(pictures, members["main.tex"])
    write_tarball(path, (Member(name, content) for name, content in members.items()))
    if blank := blank_fields():
        notice(f"Before you submit, fill in {SUBMISSION}: {', '.join(blank)}.")


def blank_fields() -> list[str]:
    text = SUBMISSION.read_text("utf-8", errors="replace") if SUBMISSION.exists() else ""
    return re.findall(r"^\s*\\newcommand\{?(\\\w+)\}?\{\s*\}", text, re.MULTILINE)


def _is_in_paper(name: str) -> bool:
    return name.startswith("paper/")


def _for_arxiv(file: Path) -> bytes:
    content = file.read_bytes()
    if file.suffix == ".bib":
        return re.sub(rb"(?m)^[ \t]*%.*\n", b"", content)
    if file.suffix != ".tex":
        return content
    # The % itself stays, since it also swallows the end of its line.
    content = _KEPT_OR_COMMENT.sub(lambda match: match[1] or b"%", content)
    # arXiv's checker would look for a file called figures/#2.pdf.
    content = _GRAPHICS_IN_A_MACRO.sub(rb"\\csname includegraphics\\endcsname", content)
    return re.sub(rb"\{\.\./(?=\w)", b"{", content)  # paper/ has become the top


def _naming(pictures: list[str], main: bytes) -> bytes:
    """arXiv's checker expands no macro, and takes a picture that is not named for unused."""
    lines = [rf"  \includegraphics{{{name}}}" for name in pictures]
    unused_macro = "\n".join([r"\newcommand{\picturesforarxiv}{%", *lines, "}\n"]).encode()
    return main.replace(rb"\begin{document}", unused_macro + rb"\begin{document}", 1)
