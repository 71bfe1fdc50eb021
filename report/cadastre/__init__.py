"""The papers of the Czech cadastre. They are official forms, so their words are Czech in any interface.

Start with `plan_papers.plan_paper` for a geometric plan, or `stake_out.stake_out_paper` for a boundary's stake-out.
Both draw over the `old_map` and return a `Paper`, which `report.pdf` paints. A plan's forms come from `plan_tables` and
`title_blocks`. They split an area of 10,203 m² into hectares, ares and square metres:

>>> from smernik.report.cadastre.plan_tables import area_cells
>>> area_cells(10203), area_cells(600)
(['1', '02', '03'], ['', '6', '00'])
"""
