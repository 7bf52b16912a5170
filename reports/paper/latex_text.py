"""Any text as ASCII that pdflatex sets with its own fonts, and never obeys."""

import re
import unicodedata

from reports.look import printable

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi "  # noqa: RUF001
    "πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta "  # noqa: RUF001
    "ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_MATHS = f"{_GREEK} µmu ×times ÷div ±pm ≤leq ≥geq ≠neq ∞infty →rightarrow ·cdot"
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi …ldots"  # noqa: RUF001
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#%&_{}"},
    # The text fonts have other letters in these places, or none.
    **{sign: f"\\texttt{{\\char{ord(sign)}}}" for sign in '"\\^`~'},
    **{sign: f"${sign}$" for sign in "<>|"},
    **{word[0]: f"$\\{word[1:]}$" for word in _MATHS.split()},
    **{word[0]: f"\\{word[1:]}{{}}" for word in _LETTERS.split()},
    # After the \\ that ends a row, these would be its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "$": "\\$",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}
# By the combining character.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_LIGATURE = re.compile(r"--|''|,,")


def escaped(text: str, longest: int = 200, *, breaks_every: int | None = None) -> str:
    """A letter that these fonts lack is shown by its number, as in <U+6F22>.

    With `breaks_every`, a line may break after so many letters without a space.
    """
    line = unicodedata.normalize("NFC", printable(text, longest))
    pieces, unbroken = [], 0
    for place, letter in enumerate(line):
        piece = _letter(letter)
        unbroken = 0 if letter == " " else unbroken + 1
        pieces.append(piece + "{}" * bool(_LIGATURE.match(line, place)))
        is_in_word = letter != " " and line[place + 1 : place + 2].strip()
        is_joint = letter in ":,_" or "U+" in piece
        if breaks_every and is_in_word and (is_joint or unbroken >= breaks_every):
            pieces.append("\\allowbreak{}")
            unbroken = 0
    return "".join(pieces)


def set_length(text: str) -> int:
    """About how many letters it takes on the page."""
    return sum(8 if "U+" in _letter(letter) else 1 for letter in text)


def _letter(letter: str) -> str:
    if letter in _SIGNS or letter.isascii():
        return _SIGNS.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"$<$U+{ord(letter):04X}$>$"
