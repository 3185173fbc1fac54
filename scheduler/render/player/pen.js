// Lines, shapes and conics on a canvas, through any similarity.
/* exported Pen */
'use strict';

const Pen = (() => {
  // A projection is {centre, a, b, c, d, width, height}: a matrix about the middle of the canvas.
  function project(projection, point) {
    const dx = point[0] - projection.centre[0];
    const dy = point[1] - projection.centre[1];
    return [projection.a * dx + projection.c * dy + projection.width / 2, projection.b * dx + projection.d * dy + projection.height / 2];
  }

  // For an upright projection only.
  function unproject(projection, [x, y]) {
    return [projection.centre[0] + (x - projection.width / 2) / projection.a, projection.centre[1] + (y - projection.height / 2) / projection.d];
  }

  function between(from, to, fraction) {
    return [from[0] + (to[0] - from[0]) * fraction, from[1] + (to[1] - from[1]) * fraction];
  }

  function blossom(k, s, t) {
    return k[0] + k[1] * (s + t) / 2 + k[2] * s * t;
  }

  // Where a parabola passes through infinity its weights are only rounding errors, of either sign.
  function isFarAway(projection, path, pairs, w) {
    const reach = (projection.width + projection.height) / Math.hypot(projection.a, projection.b);
    const p = pairs.map((pair, i) => [path.x, path.y].map((k, axis) => blossom(k, ...pair) - projection.centre[axis] * w[i]));
    return p.every(([x, y], i) => x * p[0][0] + y * p[0][1] > reach * Math.abs(w[i]) * Math.hypot(...p[0]));
  }

  // Splits a rational quadratic until each piece in sight is a plain Bezier arc to within a hair.
  function tracePiece(pen, path, s, t, depth) {
    const pairs = [[s, s], [s, t], [t, t]];
    const w = pairs.map((pair) => blossom(path.w, ...pair));
    if (w[0] * w[1] > 0 && w[1] * w[2] > 0) {
      const p = pairs.map((pair, i) => project(pen.projection, [blossom(path.x, ...pair) / w[i], blossom(path.y, ...pair) / w[i]]));
      const [xs, ys] = [0, 1].map((axis) => p.map((point) => point[axis]));
      if (Math.max(...xs) < 0 || Math.min(...xs) > pen.projection.width || Math.max(...ys) < 0 || Math.min(...ys) > pen.projection.height) {
        return;
      }
      const weight = Math.abs(w[1]) / Math.sqrt(w[0] * w[2]);
      const bulge = Math.hypot(xs[1] - (xs[0] + xs[2]) / 2, ys[1] - (ys[0] + ys[2]) / 2);
      const size = Math.max(...xs) - Math.min(...xs) + Math.max(...ys) - Math.min(...ys);
      if (bulge * Math.abs(weight - 1) / (weight + 1) < 0.1 && size < pen.projection.width + pen.projection.height) {
        if (!(Math.hypot(pen.at[0] - xs[0], pen.at[1] - ys[0]) < 0.01)) {
          pen.context.moveTo(...p[0]);
        }
        pen.context.quadraticCurveTo(...p[1], ...p[2]);
        pen.at = p[2];
        return;
      }
    }
    if (depth < 48 && !isFarAway(pen.projection, path, pairs, w) && pen.budget-- > 0) {
      tracePiece(pen, path, s, (s + t) / 2, depth + 1);
      tracePiece(pen, path, (s + t) / 2, t, depth + 1);
    }
  }

  function traceConic(context, projection, path) {
    const reversed = {x: [...path.x].reverse(), y: [...path.y].reverse(), w: [...path.w].reverse()};
    const pen = {context, projection, at: [NaN, NaN], budget: 3000};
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

  // The two barbs of an arrow that ends `short` pixels before `to`, if it is long enough for them.
  function barbs(context, from, to, short) {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length > short + 8) {
      const [ux, uy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
      const [x, y] = [to[0] - short * ux, to[1] - short * uy];
      context.moveTo(x - 8 * ux - 4 * uy, y - 8 * uy + 4 * ux);
      context.lineTo(x, y);
      context.lineTo(x - 8 * ux + 4 * uy, y - 8 * uy - 4 * ux);
    }
  }

  // Each light has a shape as well as a colour. Light 0 is a dot, in the colour of a live robot.
  const LIGHTS = [
    {glyph: '\u25cf'},
    {glyph: '\u25a0', colour: '#e69f00', corners: [[-0.95, -0.95], [0.95, -0.95], [0.95, 0.95], [-0.95, 0.95]]},
    {glyph: '\u25b2', colour: '#009e73', corners: [[0, -1.4], [1.25, 0.85], [-1.25, 0.85]]},
    {glyph: '\u25c6', colour: '#cc79a7', corners: [[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]]},
    {glyph: '\u25bc', colour: '#8a8f98', corners: [[0, 1.4], [1.25, -0.85], [-1.25, -0.85]]},
  ];

  function shape(context, [x, y], radius, {corners}) {
    if (corners) {
      corners.forEach(([dx, dy], i) => context[i ? 'lineTo' : 'moveTo'](x + dx * radius, y + dy * radius));
      context.closePath();
    } else {
      dot(context, [x, y], radius);
    }
  }

  // All drawing is in units of a twelfth of the canvas's font, so that marks grow with the text.
  const pixelsOf = (canvas) => parseFloat(getComputedStyle(canvas).fontSize) / 12;

  function sizeOf(canvas) {
    const pixels = pixelsOf(canvas);
    return {width: canvas.clientWidth / pixels, height: canvas.clientHeight / pixels};
  }

  // Sizes the canvas to its box, clears it, and reads the theme's colours.
  function begin(canvas) {
    const ratio = window.devicePixelRatio || 1;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, {width, height});
    }
    const context = canvas.getContext('2d');
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.scale(ratio * pixelsOf(canvas), ratio * pixelsOf(canvas));
    context.font = '12px system-ui, sans-serif';
    const style = getComputedStyle(canvas);
    const colours = {};
    for (const name of ['paper', 'ink', 'quiet', 'rule', 'live', 'crashed', 'target']) {
      colours[name] = style.getPropertyValue(`--${name}`);
    }
    return {context, colours};
  }

  return {LIGHTS, barbs, begin, between, dot, pixelsOf, project, segment, shape, sizeOf, stroke, traceConic, unproject};
})();
