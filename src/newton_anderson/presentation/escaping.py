"""Plain text made safe for LaTeX and reStructuredText, so that it stays text."""

import re
import unicodedata

_LATEX = {
    **{sign: rf"\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # they mean something after a line break
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "`": r"\textasciigrave{}",
    "†": r"\textdagger{}",
    "€": r"\texteuro{}",
    **{sign: sign for sign in "–—‘’“”…"},
}
_MATH = {
    "‖": r"\|",
    "−": "-",
    "∞": r"\infty",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "≠": r"\neq",
    "→": r"\rightarrow",
    "√": r"\surd",
    "ε": r"\varepsilon",
    "λ": r"\lambda",
    "Λ": r"\Lambda",
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδζηθικμνξπρστυφχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΦΨΩ"},
}
_RAISED_OR_LOWERED = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "_": "₀₁₂₃₄₅₆₇₈₉₊₋ₖ"}
_TOKEN = re.compile("|".join([*(f"[{s}]+" for s in _RAISED_OR_LOWERED.values()), "."]))
_LATIN_WITHOUT_GLYPH = "ĦħĸĿŀŉŦŧſ"


def latex(text: str) -> str:
    """A character that pdfLaTeX has no glyph for is shown as its code point."""
    return _TOKEN.sub(_latex_token, " ".join(unicodedata.normalize("NFC", text).split()))


def _latex_token(match: re.Match[str]) -> str:
    token = match[0]
    for operator, signs in _RAISED_OR_LOWERED.items():
        if token[0] in signs:
            plain = unicodedata.normalize("NFKC", token).replace("−", "-")
            return rf"\ensuremath{{{{}}{operator}{{{plain}}}}}"
    if token in _MATH:
        return rf"\ensuremath{{{_MATH[token]}}}"
    if token in _LATEX:
        return _LATEX[token]
    if match.string.startswith("--", match.start()):
        return "-{}"
    if token <= "ſ" and token.isprintable() and token not in _LATIN_WITHOUT_GLYPH:
        return token
    return f"{{[}}U+{ord(token):04X}{{]}}"


def restructured_text(text: str) -> str:
    # The leading escaped space vanishes, but stops the text from opening a list.
    return "\\ " + re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
