"""The protocol's style sheet. `widths` counts on its page margins, table type size and cell padding."""

SKETCH_STYLE = """
.known { fill: #fff; stroke: #111; stroke-width: 1.3; }
.new { fill: #fff; stroke: #0b4f9e; stroke-width: 1.3; }
.doubtful { fill: #b3261e; stroke: #b3261e; }
.sight { stroke: #888; stroke-width: .7; }
.path, .rule { stroke: #111; stroke-width: 1.3; }
.contour { stroke: #a8662b; stroke-width: .7; }
.circle { stroke: #666; stroke-width: .8; stroke-dasharray: 5 3; }
.ellipse { stroke: #0b4f9e; }
.vector { stroke: #b3261e; stroke-width: 1.3; }
.graticule { stroke: #ccc; stroke-width: .6; }
.solid { fill: #111; }
.outline { stroke: #444; stroke-width: 1.1; }
.thing { fill: #fff; stroke: #444; stroke-width: .9; }
.tie { stroke: #0b4f9e; stroke-width: .7; }
.blank { fill: #fff; }
"""
"""The PDF's sketches have it too, so it holds only what Qt can draw."""
WARNING_TINT, FAILURE_TINT, HEADER_TINT = "#fff6df", "#fde7e5", "#f1f1f1"

_PAGE_STYLE = """
@page { size: A4; margin: 12mm 12mm 15mm 18mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 7.5pt Arial, sans-serif; } }
html { background: #fff; color: #111; font: 8.8pt/1.25 Arial, Helvetica, "Liberation Sans", sans-serif; }
body { max-width: 180mm; margin: 0 auto; overflow-wrap: break-word; }
@media screen { html { font-size: 11.5pt; } body { max-width: 236mm; padding: 10mm 5mm; }
  section { overflow-x: auto; } }
h1, h2, h3, h4, .caption, p.facts { break-after: avoid; }
h1 { font-size: 1.6rem; margin: 0 0 .3em; }
h2, h3, h4 { font-size: 1rem; margin: .6em 0 .2em; }
h3.minor { font-size: 1.1rem; border-bottom: 1px solid #d8d8d8; }
h2.chapter { font-size: 1.2rem; border-bottom: 1px solid; }
p { margin: .4em 0; white-space: pre-line; }
p.warning { border: 1px solid; border-left-width: 5px; padding: .3em .7em; background: #fff6df; break-inside: avoid; }
.caption, .footer, figcaption, p.facts { font-size: .85rem; color: #222; margin: .3em 0; }
.footer { break-before: avoid; }
/* A wider stand-in for Arial is scaled down to its width, so that the tables still fit. */
body { font-size-adjust: ch-width .556; }
table { border-collapse: collapse; font-size: .85rem; line-height: 1.15; font-variant-numeric: tabular-nums; }
th, td { padding: 0 .4em; text-align: left; vertical-align: top; }
thead { display: table-header-group; break-after: avoid; }
tr, tbody.noted, figure, .short { break-inside: avoid; }
.particulars { width: 100%; table-layout: fixed; font-size: .9rem; }
.particulars th, .particulars td { border: 1px solid #888; padding: .2em .4em; overflow-wrap: anywhere; }
.particulars th { width: 18%; font-weight: normal; color: #444; }
.particulars .sign { height: 12mm; }
.grid { min-width: 55%; margin-bottom: .3em; }
.grid.full { width: 100%; }
.grid th { vertical-align: bottom; border-top: 1px solid; border-bottom: 1px solid; background: #f1f1f1; }
.grid th small { display: block; font-size: 1em; font-weight: normal; }
.grid th .limit { font-style: italic; }
.grid td { white-space: nowrap; border-bottom: 1px solid #ddd; }
.grid td.long, .grid td.note { white-space: normal; overflow-wrap: anywhere; }
.grid td.long { min-width: 12em; }
.grid td.note { padding-left: 1.6em; font-style: italic; }
.signed td { padding-top: 2.5em; }
.grid td.gap { text-align: center; }
.grid .band { break-after: avoid; }
.grid .band td { font-weight: bold; white-space: normal; }
.noted tr:first-child td { border-bottom: 0; }
.grid .warning { background: #fff6df; }
.grid .failed { background: #fde7e5; }
.warning .status, .failed .status { font-weight: bold; }
.grid .n + :not(.n) { padding-left: 1em; }
th.n, td.n { text-align: right; }
.facts th { font-weight: normal; color: #444; padding: .1em 1.5em .1em 0; }
.facts td { overflow-wrap: anywhere; padding-top: .1em; }
.facts td.n, .facts td.unit { white-space: nowrap; padding-right: 0; }
figure { margin: .6em 0; }
figure > svg { display: block; width: 100%; height: auto; border: 1px solid #888; box-sizing: border-box; }
figcaption span { display: inline-block; margin-right: 1.4em; }
figcaption svg { vertical-align: middle; margin-right: .3em; }
.card { border: 1px solid; margin-top: 4mm; break-inside: avoid; page-break-inside: avoid; }
.card h2 { font-size: 1.2rem; margin: 0; padding: .2em 2mm; background: #f1f1f1; border-bottom: 1px solid; }
.card h3 { margin: .6em 0 .1em; }
.card > div { display: table; table-layout: fixed; width: 100%; }
.card > div > div { display: table-cell; vertical-align: top; }
.card .record { width: 44.5%; padding: 1mm 2mm; border-right: 1px solid; }
.card table { width: 100%; font-size: .95rem; }
.card .facts th { color: inherit; padding-right: .6em; overflow-wrap: anywhere; }
.card .record > .facts th { width: 38%; }
.card section td:last-child { display: none; }
.card section td { width: 1%; }
.card svg { display: block; width: 100%; height: auto; }
.card svg text { stroke: none; }
.card > p { margin: 0; padding: .3em 2mm; border: 0; border-top: 1px solid; }
svg { fill: none; stroke-linejoin: round; font-size: 11px; }
svg text { fill: #111; stroke: #fff; stroke-width: 3px; paint-order: stroke; }
"""
STYLE = _PAGE_STYLE + SKETCH_STYLE
