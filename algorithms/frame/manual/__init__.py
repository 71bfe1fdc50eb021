"""The manual, as the Help button shows it.

Start with `pages.help_url`. It asks `page_of` which page the manual's index gives for an algorithm. In the QGIS window,
`markdown.web_page` then turns the manual into HTML in a temporary folder. The resection is described among the
classical tasks:

>>> from smernik.algorithms.frame.manual.pages import page_of
>>> page_of("resection").parts[-3:]
('docs', 'tasks', 'classical.md')
"""
