"""From GNSS to S-JTSK and Bpv: the national transformations, and the rules for RTK points."""
