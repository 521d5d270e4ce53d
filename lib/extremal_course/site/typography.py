"""Line breaks that a browser would otherwise get wrong."""

import re

FORMULA_AND_MARKS = re.compile(
    r'(\(?)(<span class="math[^"<>]*">[^<>]*</span>)((?:[.,;:?!)]|-\w+|th\b)*)'
)


def bind_punctuation(html: str) -> str:
    """A typeset formula is a box, so the full stop after it could begin the next line."""

    def bound(found: re.Match[str]) -> str:
        return f'<span class="unbroken">{found[0]}</span>' if found[1] or found[3] else found[0]

    return FORMULA_AND_MARKS.sub(bound, html)
