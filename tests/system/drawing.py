"""Reads an SVG picture back as a person would: by its marks, its words and its scale bars."""
import math
import re
from xml.etree import ElementTree


def groups(node, name):
    return [group for group in node.iter() if group.get("class") == name]


def tagged(node, tag):
    return [child for child in node.iter() if child.tag.endswith("}" + tag)]


def texts(node):
    return [text.text for text in tagged(node, "text")]


def strokes(node, name):
    """The corners of each unbroken line of that class."""
    found = []
    for path in (path for group in groups(node, name) for path in tagged(group, "path")):
        for verb, numbers in re.findall(r"([Mlq])([^Mlqz]*)", path.get("d")):
            point = complex(*map(float, numbers.split()[-2:]))
            if verb == "M":
                found.append([point])
            else:
                found[-1].append(found[-1][-1] + point)
    return found


def discs(node, name):
    return [(complex(float(disc.get("cx")), float(disc.get("cy"))), float(disc.get("r")))
            for group in groups(node, name) for disc in tagged(group, "circle")]


class Panel:
    def __init__(self, node):
        self.node = node
        (bar,) = strokes(node, "scale")
        length = next(text for text in reversed(texts(node)) if not text.startswith("zoom"))
        self.unit = float(length) / abs(bar[-1] - bar[0])
        self.labels = {text.text: complex(float(text.get("x")), float(text.get("y")))
                       for group in groups(node, "labels") for text in tagged(group, "text")}

    def markers(self):
        crosses = [sum(arm) / 2 for arm in strokes(self.node, "crashed")[::2]]
        return crosses + [at for name in ("live", "idle") for at, _ in discs(self.node, name)]

    def marker(self, label):
        """The one that is nearest to the label."""
        middle = self.labels[label] + complex(2.8 * len(label), -3.6)
        return min(self.markers(), key=lambda at: abs(at - middle))

    def way(self, start, end):
        """From one place on the paper to another, in the world's units."""
        return (end - start).conjugate() * self.unit

    def near(self, one, other, pixels=1.0):
        return math.isclose(abs(one - other), 0, abs_tol=pixels * self.unit)


class Drawing:
    def __init__(self, path):
        self.root = ElementTree.parse(path).getroot()
        self.texts = texts(self.root)
        self.words = " ".join(self.texts)
        self.panels = [Panel(node) for node in groups(self.root, "panel")]
        self.headings = [text for text in self.texts if re.match(r"Round \d+$|At the end", text)]
        self.legend = [text for group in groups(self.root, "legend") for text in texts(group)]
