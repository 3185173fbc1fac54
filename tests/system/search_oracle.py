"""Tries every schedule in exact fractions, as docs/models.md and docs/search.md define them.

It is slow and plain on purpose: robots keep their numbers, and nothing has a tolerance.
A rule is a table, as table_rule.py describes.
"""
import itertools
from collections import namedtuple
from fractions import Fraction

# L looks, C shows the light, H goes half way, M goes the rest.
STEPS = {"fsync": ["LCM"], "ssync": ["LCM"], "sequential": ["LCM"], "lc-atomic": ["LC", "H", "M"],
         "move-atomic": ["L", "C", "M"], "async": ["L", "C", "H", "M"]}

# With `zones`, a list of distances, robots share their axes and their unit, and may go by both.
# With `compass`, their axes may be a quarter turn off either way.
Problem = namedtuple("Problem", "table colours places schedule goal delta late_crashes zones "
                     "bound compass", defaults=[0, False])
# Under a bound, `since` lists who has looked since it did, once for each look.
Robot = namedtuple("Robot", "at end light next_light phase crashed since", defaults=[()])
Edge = namedtuple("Edge", "to stepped moves recolours growth")


def between(a, b, part):
    return a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])


def squared(a, b):
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


def zone_of(problem, at, places, turn):
    if problem.zones is None or len(places) == 1:
        return 0
    x, y = (sum(place[k] - at[k] for place in places) for k in (0, 1))
    x, y = (turn * y, -turn * x) if turn else (x, y)
    quarter = (x + Fraction(3, 7) * y > 0) + 2 * (y - Fraction(2, 9) * x > 0)
    return quarter + 4 * sum(x * x + y * y > Fraction(zone) ** 2 for zone in problem.zones)


def looks(problem, state, index, turn):
    """The robot after each look that it could have: ties and stops are the adversary's."""
    me, others = state[index], state[:index] + state[index + 1:]
    places = {robot.at for robot in state}
    shown = sum(robot.light for robot in others) % problem.colours
    here = sum(robot.at == me.at for robot in state)
    zone = zone_of(problem, me.at, places, turn)
    target, twelfths, light = problem.table[f"{me.light} {shown} {len(places)} {here} {zone}"]
    if target == "aside":
        x, y = (others[0].at[k] - me.at[k] for k in (0, 1))
        targets = [(me.at[0] + x - y, me.at[1] + y + x)]
    elif target == "centre" or len(places) == 1:
        targets = [tuple(sum(robot.at[k] for robot in others) / len(others) for k in (0, 1))]
    else:
        lengths = {place: squared(place, me.at) for place in places - {me.at}}
        best = (min if target == "nearest" else max)(lengths.values())
        targets = [place for place in lengths if lengths[place] == best]
    for end in (between(me.at, place, Fraction(twelfths, 12)) for place in targets):
        yield me._replace(end=end, next_light=light)
        if problem.delta and (length := abs(end[0] - me.at[0])) > problem.delta:
            assert end[1] == me.at[1], "only on a line is a length a fraction"
            yield me._replace(end=between(me.at, end, problem.delta / length), next_light=light)


def steps(problem, state, index):
    cycle = STEPS[problem.schedule]
    does = cycle[state[index].phase]
    turns = [0, -1, 1] if problem.compass else [0]
    looked = {robot for turn in turns for robot in looks(problem, state, index, turn)}
    for robot in sorted(looked) if "L" in does else [state[index]]:
        part = 1 if "M" in does else Fraction(1, 2) if "H" in does else 0
        yield robot._replace(at=between(robot.at, robot.end, part),
                             light=robot.next_light if "C" in does else robot.light,
                             phase=(robot.phase + 1) % len(cycle))


def normalise(problem, state):
    """Puts one point at 0 and another at 1. Also gives their squared distance."""
    origin = state[0].at
    points = [point for robot in state for point in (robot.at, robot.end) if point != origin]
    x, y = (points[0][0] - origin[0], points[0][1] - origin[1]) if points else (1, 0)
    if problem.zones is not None:
        x, y = 1, 0
    elif problem.delta:
        # Robots that never leave their hull, once it is shorter than delta, are never stopped.
        xs = [origin[0], *(point[0] for point in points)]
        stays_small = all(0 <= action[1] <= 12 for action in problem.table.values())
        span = max(xs) - min(xs)
        x, y = (span / problem.delta if stays_small and 0 < span <= problem.delta else 1), 0
    size = x * x + y * y

    def image(point):
        u, v = point[0] - origin[0], point[1] - origin[1]
        return (u * x + v * y) / size, (v * x - u * y) / size

    return tuple(robot._replace(at=image(robot.at), end=image(robot.end)) for robot in state), size


def count_looks(robots, lookers):
    return [robot._replace(since=() if index in lookers or robot.crashed else tuple(
        sorted(other for other in (*robot.since, *lookers) if not robots[other].crashed)))
        for index, robot in enumerate(robots)]


def edges_from(problem, state):
    options = []
    for index, robot in enumerate(state):
        own = [] if robot.crashed else [(True, after) for after in steps(problem, state, index)]
        if robot.crashed or problem.schedule != "fsync":
            own.append((False, robot))
        if problem.late_crashes and not robot.crashed:
            own.append((False, Robot(robot.at, robot.at, robot.light, robot.light, 0, True)))
        options.append(own)
    for choice in itertools.product(*options):
        stepped = {index for index, (does_step, _) in enumerate(choice) if does_step}
        after = [robot for _, robot in choice]
        if problem.bound:
            after = count_looks(after, [index for index in stepped if state[index].phase == 0])
            if any(robot.since.count(i) > problem.bound for robot in after for i in stepped):
                continue
        if (stepped and (len(stepped) == 1 or problem.schedule != "sequential")
                and sum(robot.crashed for robot in after) <= problem.late_crashes):
            to, growth = normalise(problem, after)
            yield Edge(to, stepped, any(a.at != b.at for a, b in zip(state, after)),
                       any(a.light != b.light for a, b in zip(state, after)), growth)


def is_unwieldy(robot):
    """Where there is no end of states, fractions soon get too long to be worth going on with."""
    return any(number.denominator > 10 ** 12 or abs(number) > 10 ** 6 for number in robot.at)


def is_too_close(state):
    """Where size counts, a run cannot follow robots that only converge."""
    return 0 < max(squared(state[0].at, robot.at) for robot in state) < Fraction(1, 10 ** 14)


def explore(problem, most):
    """The states, and the edges of as many as were reached in time."""
    places = [tuple(map(Fraction, place)) for place in problem.places]
    states = [normalise(problem, [Robot(at, at, light, light, 0, False)
                                  for at, light in zip(places, lights)])[0]
              for lights in itertools.product(range(problem.colours), repeat=len(places))]
    numbers = {state: number for number, state in enumerate(states)}
    graph = {}
    while len(graph) < len(states) < most and not (any(map(is_unwieldy, states[len(graph)]))
                                                   or is_too_close(states[len(graph)])):
        edges = []
        for edge in edges_from(problem, states[len(graph)]):
            number = numbers.setdefault(edge.to, len(states))
            states += [edge.to] * (number == len(states))
            edges.append(edge._replace(to=number))
        graph[len(graph)] = edges
    return states, graph


def components(graph):
    """Kosaraju's. Each is a graph of the edges within it, and leads only to later ones."""
    finished, seen = [], set()
    for root in graph:
        stack = [] if root in seen else [(root, iter(graph[root]))]
        seen.add(root)
        while stack:
            to = next((e.to for e in stack[-1][1] if e.to in graph and e.to not in seen), None)
            if to is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(to)
                stack.append((to, iter(graph[to])))
    sources = {}
    for state, edges in graph.items():
        for edge in edges:
            sources.setdefault(edge.to, set()).add(state)
    for root in reversed(finished):
        members, new = set(), {root} & seen
        while new:
            members |= new
            seen -= new
            new = set().union(*(sources.get(state, ()) for state in new)) & seen
        if members:
            yield {state: [e for e in graph[state] if e.to in members] for state in members}


def is_fair(states, component):
    live = {index for index, robot in enumerate(states[min(component)]) if not robot.crashed}
    return live <= set().union(*(edge.stepped for edges in component.values() for edge in edges))


def can_keep_its_size(states, component):
    """Bellman and Ford's. If no loop grows, only edges on the largest paths are on level ones."""
    size = dict.fromkeys(component, Fraction(1))
    for _ in range(len(component) + 1):
        before = dict(size)
        for state, edges in component.items():
            for edge in edges:
                size[edge.to] = max(size[edge.to], size[state] * edge.growth)
        if size == before:
            level = {state: [e for e in edges if size[state] * e.growth == size[e.to]]
                     for state, edges in component.items()}
            return any(is_fair(states, part) for part in components(level))
    return True


def misses_goal(goal, states, component):
    edges = [edge for edges in component.values() for edge in edges]
    apart = any(len({robot.at for robot in states[state] if not robot.crashed}) > 1
                for state in component)
    if goal == "converge":
        return apart and can_keep_its_size(states, component)
    return (any(edge.moves for edge in edges)
            or (apart if goal == "gather" else any(edge.recolours for edge in edges)))


def judge(problem, most_states):
    """The verdict, and the most rounds with a move if there is a most."""
    states, graph = explore(problem, most_states)
    parts = list(components(graph))
    if any(is_fair(states, part) and misses_goal(problem.goal, states, part) for part in parts):
        return "fails", None
    if len(graph) < len(states):
        return "undecided", None
    longest = {}
    for part in reversed(parts):
        if any(edge.moves for edges in part.values() for edge in edges):
            return "holds", None
        longest |= dict.fromkeys(part, max((longest[edge.to] + edge.moves for state in part
                                            for edge in graph[state] if edge.to not in part),
                                           default=0))
    return "holds", max(longest.values())
