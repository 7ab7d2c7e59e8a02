"""What the manual adds to Sphinx: Sage's prompts, pictures that are drawn from examples, and the table of methods."""

from __future__ import annotations

import re
from hashlib import sha256
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.parsers.rst.directives import unchanged_required
from PIL import Image, ImageOps
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import sage_aode
from sage_aode.methods import table

_PROMPT = r"(?:sage|\.\.\.\.): "


class SageLexer(RegexLexer):
    """A transcript: a line after a prompt is Python, and any other is output."""

    tokens = {
        "root": [
            (rf"({_PROMPT})(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


class Picture(SphinxDirective):
    """An example that needs no earlier one. It is run, and the value of its last line is shown in place of its text."""

    has_content = True
    option_spec = {"alt": unchanged_required}

    def run(self) -> list[nodes.Node]:
        from sage.repl.preparse import preparse

        lines = [line for line in self.content if re.match(_PROMPT, line)]
        *before, last = re.split(r"^sage: ", "\n".join(lines).replace("....: ", ""), flags=re.MULTILINE)
        names: dict[str, Any] = {}
        exec("from sage.all import *\nfrom sage_aode import *\nx = SR.var('x')", names)
        exec(preparse("".join(before)), names)
        picture = eval(preparse(last), names)
        is_flat = isinstance(picture, names["Graphics"])
        name = sha256("".join(lines).encode()).hexdigest()[:12] + (".svg" if is_flat else ".png")
        path = Path(self.env.srcdir, "_build", "pictures", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        if is_flat:
            picture.save(str(path), figsize=(6, 4))
        else:
            # The ray tracer leaves a wide margin.
            picture.save(str(path), figsize=9, antialiasing=True, shade="medium")
            rendered = Image.open(path).convert("RGB")
            rendered.crop(ImageOps.invert(rendered).getbbox()).save(path)
        for source in Path(sage_aode.__file__).parent.glob("plotting/*.py"):
            self.env.note_dependency(str(source))
        text = "\n".join(lines)
        image = nodes.image(uri=f"/_build/pictures/{name}", alt=self.options["alt"], classes=["picture"])
        return [nodes.literal_block(text, text), image]


class MethodOrder(SphinxDirective):
    """The names of the methods, in the order in which they are tried."""

    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(table.__file__)
        items = []
        for method in table.METHODS:
            text = method.name
            if method.is_slow:
                text += " (slow)"
            items.append(nodes.list_item("", nodes.paragraph(text=text)))
        return [nodes.enumerated_list("", *items, enumtype="arabic", classes=["columns"])]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_lexer("sage", SageLexer)
    app.add_directive("picture", Picture)
    app.add_directive("method-order", MethodOrder)
    return {"parallel_read_safe": True}
