"""The Help button of each algorithm opens its page of the manual, in HTML."""

import re
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

from smernik.algorithms.frame.manual.markdown import web_page
from smernik.algorithms.frame.manual.pages import help_url, page_of
from smernik.algorithms.provider import algorithm_classes


def opened(url):
    return Path(unquote(urlsplit(url).path))


def test_each_algorithm_has_a_page_that_names_it():
    for algorithm in algorithm_classes():
        text = " ".join(opened(algorithm().helpUrl()).read_text(encoding="utf-8").lower().split())
        assert page_of(algorithm.key).name != "README.md", algorithm.key
        assert algorithm.key in text or algorithm.title.lower() in text, algorithm.key


def test_every_link_and_picture_leads_somewhere():
    pages = list(opened(help_url("resection")).parents[1].rglob("*.html"))
    assert len(pages) > 20
    for page in pages:
        for link in re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', page.read_text(encoding="utf-8")):
            target, anchor = opened(urljoin(page.as_uri(), link)), urlsplit(link).fragment
            assert target.exists(), (page.name, link)
            assert not anchor or target.suffix != ".html" or f'id="{anchor}"' in target.read_text(encoding="utf-8")


def test_markup_and_text_are_told_apart(tmp_path):
    (tmp_path / "a.md").write_text(
        "# T\n\n| **`a*`** | b \\| <c> |\n|---|---|\n\n```\n*x*\n\n<y>\n```\n\n- one\n  *two*\n- 3"
    )
    assert web_page(tmp_path / "a.md", tmp_path).splitlines()[2:] == [
        "<table><tr><th><strong><code>a*</code></strong></th><th>b | &lt;c&gt;</th></tr></table>",
        *("<pre>*x*", "", "&lt;y&gt;", "</pre>"),
        *("<ul><li>one", "  <em>two</em>", "</li><li>3</li></ul>"),
    ]
