"""Draws speeds relative to the fastest peer as an SVG bar chart, one panel for each core count."""

import math

COLOURS = ["#1f6fb2", "#e08a1e"]
LABELS, PANEL, TOP, ROW = 130, 330, 70, 24
TICKS = [0.5, 1, 2, 4, 8, 16]


def text(x, y, words, anchor="middle"):
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def rectangle(x, y, width, height, colour):
    return f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def panel(left, cores, rows):
    def x_of(speed):
        return left + 20 + math.log(speed / TICKS[0], TICKS[-1] / TICKS[0]) * (PANEL - 60)

    height = ROW * len(rows)
    yield text(left + PANEL / 2, TOP - 12, "one core" if cores == 1 else f"{cores} cores")
    for tick in TICKS:
        yield rectangle(x_of(tick), TOP, 1, height, "#333" if tick == 1 else "#ddd")
        yield text(x_of(tick), TOP + height + 16, f"{tick}×")
    for row, speeds in enumerate(rows.values()):
        for index, speed in enumerate(speeds):
            start, end = sorted([x_of(1), x_of(speed)])
            yield rectangle(start, TOP + ROW * row + 3 + 9 * index, end - start, 8, COLOURS[index])


def draw(speeds, series):
    labels = list(next(iter(speeds.values())))
    width, height = LABELS + PANEL * len(speeds), TOP + ROW * len(labels) + 30
    parts = [rectangle(0, 0, width, height, "white"),
             text(10, 22, "Speed against the fastest peer of each row", "start")]
    for index, name in enumerate(series):
        parts += [rectangle(300 + 90 * index, 12, 12, 12, COLOURS[index]),
                  text(316 + 90 * index, 22, name, "start")]
    for row, label in enumerate(labels):
        parts.append(text(LABELS, TOP + ROW * row + 16, label, "end"))
    for index, (cores, rows) in enumerate(speeds.items()):
        parts += panel(LABELS + PANEL * index, cores, rows)
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            'font-family="sans-serif" font-size="12">\n' + "\n".join(parts) + "\n</svg>\n")
