"""The protocol's style sheet. `widths` counts on its page margins, table type size and cell padding."""

STYLE = """
@page { size: A4; margin: 15mm 15mm 17mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial, sans-serif; } }
html { background: #fff; color: #111; font: 10pt/1.35 Arial, Helvetica, "Liberation Sans", sans-serif; }
body { max-width: 180mm; margin: 0 auto; overflow-wrap: break-word; }
@media screen { html { font-size: 11.5pt; } body { max-width: 207mm; padding: 10mm 5mm; }
  section { overflow-x: auto; } }
h1, h2, h3, .caption { break-after: avoid; }
h1 { font-size: 1.7rem; margin: 0 0 .5em; padding-bottom: .25em; border-bottom: 2px solid; }
h2, h3 { font-size: 1.1rem; margin: 1.4em 0 .4em; }
h2.chapter { font-size: 1.35rem; border-bottom: 1px solid; }
p { margin: .6em 0; white-space: pre-line; }
p.warning { border: 1px solid; border-left-width: 5px; padding: .4em .7em; background: #fff6df; break-inside: avoid; }
.caption, .footer, figcaption { font-size: .85rem; color: #333; margin: .4em 0; }
.footer { break-before: avoid; }
/* A wider stand-in for Arial is scaled down to its width, so that the tables still fit. */
body { font-size-adjust: ch-width .556; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .5em; text-align: left; vertical-align: top; }
thead { display: table-header-group; break-after: avoid; }
tr, tbody.noted, figure, .short { break-inside: avoid; }
.grid { min-width: 55%; margin-bottom: .6em; }
.grid.full { width: 100%; }
.grid th { vertical-align: bottom; border-top: 1px solid; border-bottom: 1px solid; background: #f1f1f1; }
.grid th small { display: block; font-size: 1em; font-weight: normal; }
.grid th .limit { font-style: italic; }
.grid td { white-space: nowrap; border-bottom: 1px solid #ccc; }
.grid td.long, .grid td.note { white-space: normal; overflow-wrap: anywhere; }
.grid td.long { min-width: 12em; }
.grid td.note { padding-left: 1.6em; font-style: italic; }
.grid td.gap { text-align: center; }
.noted tr:first-child td { border-bottom: 0; }
.grid .warning { background: #fff6df; }
.grid .failed { background: #fde7e5; }
.warning .status, .failed .status { font-weight: bold; }
th.n, td.n { text-align: right; }
.facts { font-size: .9rem; }
.facts th { font-weight: normal; color: #444; padding: .2em 1.5em .2em 0; }
.facts td { overflow-wrap: anywhere; }
.facts td.n, .facts td.unit { white-space: nowrap; padding-right: 0; }
figure { margin: 1.2em 0; }
figure > svg { display: block; width: 100%; height: auto; border: 1px solid #888; box-sizing: border-box; }
figcaption span { display: inline-block; margin-right: 1.4em; }
figcaption svg { vertical-align: middle; margin-right: .3em; }
svg { fill: none; stroke-linejoin: round; font-size: 11px; }
svg text { fill: #111; stroke: #fff; stroke-width: 3px; paint-order: stroke; }
svg .known { fill: #fff; stroke: #111; stroke-width: 1.3; }
svg .new { fill: #fff; stroke: #0b4f9e; stroke-width: 1.3; }
svg .doubtful { fill: #b3261e; stroke: #b3261e; }
svg .sight { stroke: #888; stroke-width: .7; }
svg .path, svg .rule { stroke: #111; stroke-width: 1.3; }
svg .circle { stroke: #666; stroke-width: .8; stroke-dasharray: 5 3; }
svg .ellipse { stroke: #0b4f9e; }
svg .vector { stroke: #b3261e; stroke-width: 1.3; }
svg .graticule { stroke: #ccc; stroke-width: .6; }
svg .solid { fill: #111; }
"""
