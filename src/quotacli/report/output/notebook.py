"""A result as a notebook displays it."""

from html import escape

from quotacli.report.output.result import Output


def as_html(result: Output) -> str:
    def paragraphs(texts: list[str], tag: str = "span") -> list[str]:
        # The class keeps a notebook from reading a user's dollar signs as mathematics.
        return [f'<p class="mathjax_ignore"><{tag}>{escape(text)}</{tag}></p>' for text in texts]

    blocks = [f'<h3 class="mathjax_ignore">{escape(result.title)}</h3>']
    blocks += paragraphs([*result.banners, *(f"Warning: {w}" for w in result.warnings)], "strong")
    for view in result.views(None):
        blocks += paragraphs([view.title], "strong")
        blocks.append(view.cells.to_html(index=False, border=0, classes="mathjax_ignore"))
    blocks += paragraphs(result.notes) + paragraphs(result.cautions, "strong")
    return "\n".join(blocks)
