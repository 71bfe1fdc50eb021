"""Simulated levelling: lines over true heights, written as a Leica, a DiNi or a book-keeper writes them."""

from support.instruments import m5_line


def setups(*stops, errors=()):
    """`stops` are (name, true height). Each setup is (back name, backsight, fore name, foresight, length)."""
    found = []
    for at, ((back, low), (fore, high)) in enumerate(zip(stops, stops[1:])):
        horizon = max(low, high) + 0.4 + 0.01 * at
        found.append(
            (back, round(horizon - low + dict(errors).get(at, 0), 5), fore, round(horizon - high, 5), 40.0 + 10 * at)
        )
    return found


def as_rows(*lines):
    rows = []
    for line in lines:
        rows.append({"point": line[0][0], "back": line[0][1], "fore": None, "length": None})
        for (*_, name, fore, length), onward in zip(line, [*line[1:], (None, None)]):
            rows.append({"point": name, "back": onward[1], "fore": fore, "length": length})
    return rows


def _word(index, metres):
    return f"{index.ljust(5, '.')}8{'-' if metres < 0 else '+'}{round(abs(metres) * 1e5):08d}"


def gsi_block(point, **words):
    return " ".join([f"110001+{point:0>8}", *(_word(name[1:], value) for name, value in words.items())]) + "\n"


def as_gsi(line, height, twice=False):
    text = f"410001+?......{1 + twice}\n" + gsi_block(line[0][0], w83=height)
    for back, backsight, fore, foresight, length in line:
        text += gsi_block(back, w32=length / 2, w331=backsight) + gsi_block(fore, w32=length / 2, w332=foresight)
        if twice:
            text += gsi_block(fore, w32=length / 2, w336=foresight + 0.0002) + gsi_block(
                back, w32=length / 2, w335=backsight + 0.0002
            )
        height += backsight - foresight
        text += gsi_block(fore, w574=length, w83=height)
    return text


def dini(point, *values, code=""):
    return m5_line("KD1", f"{point:>8}{code:>5}" + "1".rjust(14), *values)


def as_dini(line, height, closing=None):
    text, start = m5_line("TO", "Start-Line         BF     1") + dini(line[0][0], f"Z {height:.5f} m"), height
    for back, backsight, fore, foresight, length in line:
        text += dini(back, f"Rb {backsight:.5f} m", f"HD {length / 2} m") + dini(
            fore, f"Rf {foresight:.5f} m", f"HD {length / 2} m"
        )
        height += backsight - foresight
        text += dini(fore, f"Z {height:.5f} m")
    given = [f"dz {closing[1] - height:.5f} m", f"Z {closing[1]:.5f} m"] if closing else []
    text += dini(closing[0] if closing else line[-1][2], f"Sh {height - start:.5f} m", *given)
    return text + m5_line("KD2", line[-1][2], "Db 1 m", "Df 1 m", f"Z {height:.5f} m") + m5_line("TO", "End-Line")
