// Paints a scene through any similarity, so that the stage and a robot's private view share it.
/* exported Draw */
'use strict';

const Draw = (() => {
  const MARK = {crashed: 1, suppressed: 2, silent: 4, suspect: 8};
  const MOST_MOVES = 200;

  // A view is {centre, a, b, c, d, width, height}: a matrix about the middle of the canvas.
  function project(view, [x, y]) {
    const dx = x - view.centre[0];
    const dy = y - view.centre[1];
    return [view.a * dx + view.c * dy + view.width / 2, view.b * dx + view.d * dy + view.height / 2];
  }

  function between(from, to, fraction) {
    return [from[0] + (to[0] - from[0]) * fraction, from[1] + (to[1] - from[1]) * fraction];
  }

  function blossom(k, s, t) {
    return k[0] + k[1] * (s + t) / 2 + k[2] * s * t;
  }

  // Where a parabola passes through infinity its weights are only rounding errors, of either sign.
  function isFarAway(view, path, pairs, w) {
    const reach = (view.width + view.height) / Math.hypot(view.a, view.b);
    const p = pairs.map((pair, i) => [path.x, path.y].map((k, axis) => blossom(k, ...pair) - view.centre[axis] * w[i]));
    return p.every(([x, y], i) => x * p[0][0] + y * p[0][1] > reach * Math.abs(w[i]) * Math.hypot(...p[0]));
  }

  // Splits a rational quadratic until each piece in sight is a plain Bezier arc to within a hair.
  function tracePiece(pen, path, s, t, depth) {
    const pairs = [[s, s], [s, t], [t, t]];
    const w = pairs.map((pair) => blossom(path.w, ...pair));
    if (w[0] * w[1] > 0 && w[1] * w[2] > 0) {
      const p = pairs.map((pair, i) => project(pen.view, [blossom(path.x, ...pair) / w[i], blossom(path.y, ...pair) / w[i]]));
      const [xs, ys] = [0, 1].map((axis) => p.map((point) => point[axis]));
      if (Math.max(...xs) < 0 || Math.min(...xs) > pen.view.width || Math.max(...ys) < 0 || Math.min(...ys) > pen.view.height) {
        return;
      }
      const weight = Math.abs(w[1]) / Math.sqrt(w[0] * w[2]);
      const bulge = Math.hypot(xs[1] - (xs[0] + xs[2]) / 2, ys[1] - (ys[0] + ys[2]) / 2);
      const size = Math.max(...xs) - Math.min(...xs) + Math.max(...ys) - Math.min(...ys);
      if (bulge * Math.abs(weight - 1) / (weight + 1) < 0.1 && size < pen.view.width + pen.view.height) {
        if (!(Math.hypot(pen.at[0] - xs[0], pen.at[1] - ys[0]) < 0.01)) {
          pen.context.moveTo(...p[0]);
        }
        pen.context.quadraticCurveTo(...p[1], ...p[2]);
        pen.at = p[2];
        return;
      }
    }
    if (depth < 48 && !isFarAway(pen.view, path, pairs, w) && pen.budget-- > 0) {
      tracePiece(pen, path, s, (s + t) / 2, depth + 1);
      tracePiece(pen, path, (s + t) / 2, t, depth + 1);
    }
  }

  function traceConic(context, view, path) {
    const reversed = {x: [...path.x].reverse(), y: [...path.y].reverse(), w: [...path.w].reverse()};
    const pen = {context, view, at: [NaN, NaN], budget: 3000};
    tracePiece(pen, reversed, 0, -1, 0);
    tracePiece(pen, path, -1, 1, 0);
    tracePiece(pen, reversed, 1, 0, 0);
  }

  function stroke(context, colour, width, dashes, trace) {
    context.beginPath();
    trace();
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.setLineDash(dashes);
    context.stroke();
  }

  function dot(context, [x, y], radius) {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  function segment(context, from, to) {
    context.moveTo(...from);
    context.lineTo(...to);
  }

  // Sizes the canvas to its box, clears it, and reads the theme's colours.
  function begin(canvas) {
    const ratio = window.devicePixelRatio || 1;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, {width, height});
    }
    const context = canvas.getContext('2d');
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    context.font = '12px system-ui, sans-serif';
    const style = getComputedStyle(canvas);
    const colours = {};
    for (const name of ['ink', 'quiet', 'rule', 'live', 'crashed', 'target']) {
      colours[name] = style.getPropertyValue(`--${name}`);
    }
    return {context, colours};
  }

  function curves({context, colours}, view, scene, radius) {
    if (scene.circle) {
      const [x, y, r] = scene.circle;
      const circle = {x: [x + r, 0, x - r], y: [y, 2 * r, y], w: [1, 0, 1]};
      stroke(context, colours.quiet, 1, [1.5, 4], () => traceConic(context, view, circle));
    }
    if (scene.pattern) {
      stroke(context, colours.ink, 1.5, [], () => traceConic(context, view, scene.pattern));
    }
    if (scene.target) {
      stroke(context, colours.target, 1.6, [8, 5], () => traceConic(context, view, scene.target));
    }
    // Rings that touch would be a smear, so they thin out until the view is zoomed in.
    stroke(context, colours.target, 1.1, [], () => {
      let last = [NaN, NaN];
      for (const point of scene.uniform) {
        const at = project(view, point);
        if (!(Math.hypot(at[0] - last[0], at[1] - last[1]) < 3 * radius)) {
          dot(context, at, radius + 0.8);
          last = at;
        }
      }
    });
  }

  function moves({context, colours}, view, robots, alpha) {
    const trace = (robot, end) => segment(context, project(view, robot.from), project(view, end));
    const stride = Math.ceil(robots.length / MOST_MOVES);
    const held = robots.filter((robot) => robot.marks & MARK.suppressed).slice(0, MOST_MOVES);
    context.globalAlpha = alpha;
    stroke(context, colours.live, 1, [], () => robots.forEach((robot, i) => i % stride || trace(robot, robot.to)));
    context.globalAlpha = Math.max(alpha, 0.6);
    stroke(context, colours.crashed, 1, [3, 4], () => held.forEach((robot) => trace(robot, robot.aim || robot.to)));
    context.globalAlpha = 1;
  }

  function markers({context, colours}, robots, places, radius) {
    const each = (holds, trace) => places.forEach((at, i) => holds(robots[i].marks) && trace(at));
    context.fillStyle = colours.live;
    each((marks) => !(marks & MARK.crashed), (at) => {
      context.beginPath();
      dot(context, at, radius);
      context.fill();
    });
    stroke(context, colours.quiet, 1, [], () => each((marks) => marks & MARK.suspect, ([x, y]) => context.rect(x - 9, y - 9, 18, 18)));
    stroke(context, colours.crashed, 3, [], () => each((marks) => marks & MARK.crashed, ([x, y]) => {
      segment(context, [x - 5, y - 5], [x + 5, y + 5]);
      segment(context, [x - 5, y + 5], [x + 5, y - 5]);
    }));
  }

  // `progress` runs from 0, as the robots look, to 1, as they arrive. Returns their places on the canvas.
  function scene(surface, view, shown, progress, selected, onlySelectedMove) {
    const {robots} = shown;
    const size = Math.min(view.width, view.height);
    const radius = Math.min(5, Math.max(1.3, size / 12 / Math.sqrt(robots.length)));
    const places = robots.map((robot) => project(view, between(robot.from, robot.to, progress)));
    curves(surface, view, shown, radius);
    if (!onlySelectedMove) {
      moves(surface, view, robots, robots.length > 40 ? 0.14 : 0.4);
    }
    if (selected !== null) {
      moves(surface, view, [robots[selected]], 1);
    }
    markers(surface, robots, places, radius);
    if (selected !== null) {
      stroke(surface.context, surface.colours.ink, 2, [], () => dot(surface.context, places[selected], 12));
    }
    return places;
  }

  function scaleBar({context, colours}, view) {
    const scale = Math.hypot(view.a, view.b);
    const decade = 10 ** Math.floor(Math.log10(100 / scale));
    const length = [5, 2, 1].map((k) => k * decade).find((k) => k * scale <= 100) || decade;
    const y = view.height - 14;
    stroke(context, colours.quiet, 1, [], () => segment(context, [12, y], [12 + length * scale, y]));
    context.fillStyle = colours.quiet;
    context.fillText(String(Number(length.toPrecision(1))), 18 + length * scale, y + 4);
  }

  function axes({context, colours}, view, origin) {
    const [x, y] = project(view, origin);
    stroke(context, colours.rule, 1, [], () => {
      segment(context, [0, y], [view.width, y]);
      segment(context, [x, 0], [x, view.height]);
    });
    context.fillStyle = colours.quiet;
    context.fillText('x', view.width - 12, y - 5);
    context.fillText('y', x + 5, 12);
  }

  return {MARK, begin, between, scene, scaleBar, axes};
})();
