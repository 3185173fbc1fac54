// Paints a scene. The stage and a robot's private view share it.
/* global Pen */
/* exported Draw */
'use strict';

const Draw = (() => {
  const {LIGHTS, barbs, between, dot, project, segment, shape, stroke, traceConic} = Pen;
  const MARK = {crashed: 1, suppressed: 2, silent: 4, suspect: 8, asleep: 16, idle: 32, pending: 64, lying: 128};
  const DOES = {look: 1, compute: 2, move: 12};
  // Beyond these, more would only be a smear. Zooming in brings numbers back.
  const MOST_MOVES = 200;
  const MOST_NUMBERS = 120;
  const FEW = 40;

  const endOf = (robot) => robot.to || robot.from;
  const lightOf = ({lights}, progress) => (lights ? Math.max(lights[progress > 0 ? 1 : 0], 0) : 0);
  const aimOf = (robot) => robot.aim || endOf(robot);

  // Which robots one sees as the round begins, as the scheduler has it: see sights_to_json().
  // Until it has answered, as for robots that are still being placed, only their range is shown.
  function seenBy(film, {robots, sights}, index) {
    const sight = sights && sights[index];
    const [x, y] = robots[index].from;
    const square = ({from}) => (from[0] - x) * (from[0] - x) + (from[1] - y) * (from[1] - y);
    if (typeof sight === 'string') {
      return robots.map((_, i) => Boolean(parseInt(sight[i >> 2], 16) >> (i & 3) & 1));
    }
    const reach = sights ? square(robots[sight]) : (film.visibility || Infinity) ** 2;
    return robots.map((robot) => square(robot) <= reach);
  }

  function sight({context, colours}, projection, film, shot, selected) {
    const {robots} = shot;
    const link = (i) => seenBy(film, shot, i).forEach((seen, j) => {
      if (seen && (j > i || i === selected)) {
        segment(context, project(projection, robots[i].from), project(projection, robots[j].from));
      }
    });
    context.globalAlpha = 0.3;
    if (robots.length <= (selected === null ? FEW : MOST_MOVES)) {
      stroke(context, colours.quiet, 1, [], () => (selected === null ? robots.forEach((_, i) => link(i)) : link(selected)));
    }
    const radius = film.visibility * Math.hypot(projection.a, projection.b);
    if (selected !== null && radius > 0 && radius < 1e5) {
      stroke(context, colours.quiet, 1.5, [], () => dot(context, project(projection, robots[selected].from), radius));
      context.globalAlpha = 0.1;
      context.fillStyle = colours.quiet;
      context.fill();
    }
    context.globalAlpha = 1;
  }

  function curves({context, colours}, projection, scene, radius) {
    const styles = {enclosing: [colours.quiet, 1, [1.5, 4]], pattern: [colours.ink, 1.5, []], target: [colours.target, 1.6, [8, 5]]};
    for (const [role, path] of Object.entries(scene.curves)) {
      stroke(context, ...(styles[role] || styles.pattern), () => traceConic(context, projection, path));
    }
    // Rings that touch would be a smear, so they thin out until the camera is zoomed in.
    stroke(context, colours.target, 1.1, [], () => {
      let last = [NaN, NaN];
      for (const point of scene.uniform) {
        const at = project(projection, point);
        if (!((at[0] - last[0]) ** 2 + (at[1] - last[1]) ** 2 < Math.max(3 * radius, 8) ** 2)) {
          dot(context, at, radius + 0.8);
          last = at;
        }
      }
    });
  }

  // A browser draws a circle that is far larger than its canvas slowly, and badly.
  const discOf = (projection, shot) => Math.min((shot.disc || 0) * Math.hypot(projection.a, projection.b), 1e5);

  function sketch({context, colours}, projection, shot, places, radius) {
    const disc = discOf(projection, shot);
    if (disc > radius) {
      const near = places.filter(([x, y]) => x > -disc && y > -disc && x < projection.width + disc && y < projection.height + disc);
      stroke(context, colours.quiet, 1, [], () => near.forEach((place) => dot(context, place, disc)));
      Object.assign(context, {globalAlpha: 0.15, fillStyle: colours.quiet});
      context.fill();
      context.globalAlpha = 1;
    }
    const reach = 1.6 * radius;
    stroke(context, colours.target, radius / 4, [], () => (shot.targets || []).forEach((point) => {
      const [x, y] = project(projection, point);
      context.rect(x - reach, y - reach, 2 * reach, 2 * reach);
    }));
  }

  // A ring round each of the two places, and a line from ring to ring.
  function breach({context, colours}, projection, shot) {
    const [one, other] = shot.breach.map((point) => project(projection, point));
    const radius = Math.max(discOf(projection, shot), 16);
    const share = radius / Math.hypot(one[0] - other[0], one[1] - other[1]);
    stroke(context, colours.crashed, 3, [], () => {
      [one, other].forEach((place) => dot(context, place, radius));
      if (share < 0.5) {
        segment(context, between(one, other, share), between(other, one, share));
      }
    });
  }

  function moves({context, colours}, projection, robots, radius) {
    const few = robots.length <= FEW;
    const arrows = (holds, start, end, colour, dashes) => {
      const all = robots.filter(holds);
      const stride = Math.ceil(all.length / MOST_MOVES);
      const lines = all.filter((_, i) => i % stride === 0).map((robot) => [project(projection, start(robot)), project(projection, end(robot))]);
      context.globalAlpha = all.length <= FEW ? 1 : 0.35;
      stroke(context, colour, few ? 1.6 : 1, dashes, () => lines.forEach((line) => segment(context, ...line)));
      stroke(context, colour, few ? 1.6 : 1, [], () => lines.forEach((line) => barbs(context, ...line, radius + 1)));
    };
    arrows((robot) => robot.to, (robot) => robot.from, endOf, colours.live, []);
    arrows((robot) => robot.marks & MARK.pending, endOf, aimOf, colours.ink, [2, 3]);
    arrows((robot) => robot.marks & MARK.suppressed, (robot) => robot.from, aimOf, colours.crashed, [6, 4]);
    context.globalAlpha = 1;
  }

  function markers({context, colours}, robots, places, shown, radius, progress) {
    const each = (holds, trace) => shown.forEach((i) => holds(robots[i].marks) && trace(places[i]));
    // Setting a style costs more than drawing a small robot, so those that look alike go together.
    const alike = [];
    for (const i of shown) {
      const {marks, lights} = robots[i];
      if (!(marks & MARK.crashed) || lights) {
        const key = 3 * (lightOf(robots[i], progress) % LIGHTS.length) + (marks & MARK.asleep ? 2 : Number(Boolean(marks & MARK.idle)));
        (alike[key] = alike[key] || []).push(places[i]);
      }
    }
    alike.forEach((group, key) => {
      const [light, idle, asleep] = [LIGHTS[Math.floor(key / 3)], key % 3 === 1, key % 3 === 2];
      const colour = light.colour || colours.live;
      Object.assign(context, {globalAlpha: idle ? 0.5 : 1, fillStyle: asleep ? colours.paper : colour, strokeStyle: colour, lineWidth: 2});
      context.setLineDash([]);
      for (const place of group) {
        if (radius < 2 && !asleep) {
          context.fillRect(Math.round(place[0]) - 1, Math.round(place[1]) - 1, 3, 3);
        } else {
          context.beginPath();
          shape(context, place, radius, light);
          context.fill();
          if (asleep) {
            context.stroke();
          }
        }
      }
    });
    context.globalAlpha = 1;
    const crowded = shown.length > 10 * MOST_NUMBERS && shown.filter((i) => robots[i].marks & MARK.crashed).length > FEW;
    // A cross must reach beyond the light beneath it.
    const arm = crowded ? 2 : 6 + (robots.length && robots[0].lights ? 4 : 0);
    stroke(context, colours.quiet, 1, [], () => each((marks) => marks & MARK.suspect, ([x, y]) => context.rect(x - 10, y - 10, 20, 20)));
    stroke(context, colours.crashed, 1.5, [], () => each((marks) => marks & MARK.lying, (place) => shape(context, place, radius + 4, LIGHTS[2])));
    stroke(context, colours.crashed, crowded ? 1 : 3, [], () => each((marks) => marks & MARK.crashed, ([x, y]) => {
      segment(context, [x - arm, y - arm], [x + arm, y + arm]);
      segment(context, [x - arm, y + arm], [x + arm, y - arm]);
    }));
  }

  // Robots that are at the very same place, however far the camera is zoomed out. The map's keys are
  // hashes of the places' bits, since small whole numbers are much the quickest.
  function groupsOf(shown, points) {
    const place = new Float64Array(2);
    const bits = new Int32Array(place.buffer);
    const mix = (hash, word) => Math.imul(hash ^ word ^ (word >>> 15), 0x01000193);
    const chains = new Map();
    const groups = [];
    for (const i of shown) {
      place[0] = points[i][0] + 0;
      place[1] = points[i][1] + 0;
      const key = mix(mix(mix(mix(0, bits[0]), bits[1]), bits[2]), bits[3]) >> 2;
      let link = chains.get(key);
      while (link && !(points[link.group[0]][0] === place[0] && points[link.group[0]][1] === place[1])) {
        link = link.next;
      }
      if (link) {
        link.group.push(i);
      } else {
        groups.push([i]);
        chains.set(key, {group: groups[groups.length - 1], next: chains.get(key)});
      }
    }
    return groups;
  }

  // In a stack the markers hide each other, so the name shows each light.
  function nameOf(group, robots, progress) {
    const name = (i) => {
      const light = lightOf(robots[i], progress);
      const glyph = group.length > 1 && robots[i].lights && light < LIGHTS.length ? LIGHTS[light].glyph : '';
      return `${i}${glyph}${robots[i].marks & MARK.asleep ? ' z' : ''}${robots[i].marks & MARK.lying ? ' !' : ''}${light >= LIGHTS.length ? ` (${light})` : ''}`;
    };
    return group.length > 4 ? `\u00d7${group.length}` : group.map(name).join(', ');
  }

  // Each goes in the first free corner. In a crowd only the robots that stand out have one.
  function numbers({context, colours}, robots, places, groups, radius, progress, selected) {
    const standsOut = (group) => group.length > 1 || group[0] === selected || robots[group[0]].marks & (MARK.crashed | MARK.asleep | MARK.lying);
    const notable = groups.filter(standsOut).slice(0, MOST_NUMBERS);
    const rest = groups.length > MOST_NUMBERS ? [] : groups.filter((group) => !standsOut(group));
    const taken = [...notable, ...rest].map(([i]) => [places[i][0] - radius, places[i][1] - radius, 2 * radius, 2 * radius]);
    const isFree = ([x, y, w, h]) => !taken.some((box) => x < box[0] + box[2] && box[0] < x + w && y < box[1] + box[3] && box[1] < y + h);
    stroke(context, colours.ink, 1.2, [], () => notable.forEach((group) => group.length > 1 && dot(context, places[group[0]], radius + 3.5)));
    Object.assign(context, {fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 3, lineJoin: 'round'});
    for (const group of [...notable, ...rest]) {
      const text = nameOf(group, robots, progress);
      const [x, y] = places[group[0]];
      const width = context.measureText(text).width;
      const gap = standsOut(group) ? 11 : radius + 2;
      const box = [[x + gap, y - gap - 7], [x + gap, y + gap - 4], [x - gap - width, y - gap - 7], [x - gap - width, y + gap - 4]]
        .map((corner) => [...corner, width, 11]).find(isFree);
      if (box) {
        taken.push(box);
        context.strokeText(text, box[0], box[1] + 10);
        context.fillText(text, box[0], box[1] + 10);
      }
    }
  }

  // A crash shows only in that the robot stays put. Any arrow would tell who does, before they move.
  const TELLING = MARK.crashed | MARK.suppressed | MARK.suspect | MARK.pending;
  const disguised = (shot) => shot.robots.map((robot) => ({...robot, marks: robot.marks & ~TELLING}));

  // `progress` runs from 0, as the robots look, to 1, as they arrive. A private view has `only` some
  // robots, and none of their numbers or moves. Returns where all are on the canvas.
  function scene(surface, projection, film, shot, {progress, selected, only, guessing}) {
    const robots = guessing ? disguised(shot) : shot.robots;
    const points = robots.map((robot) => (robot.to && progress < 1 ? between(robot.from, robot.to, progress) : endOf(robot)));
    const places = points.map((point) => project(projection, point));
    const shown = [];
    places.forEach((place, i) => {
      const {0: x, 1: y} = place;
      if (x > -20 && y > -20 && x < projection.width + 20 && y < projection.height + 20 && (!only || only[i])) {
        shown.push(i);
      }
    });
    const radius = Math.min(6, Math.max(1.3, Math.min(projection.width, projection.height) / 12 / Math.sqrt(shown.length)));
    if ((film.visibility || film.opaque) && !only) {
      sight(surface, projection, film, shot, selected);
    }
    curves(surface, projection, shot, radius);
    if (!only) {
      sketch(surface, projection, shot, places, radius);
    }
    moves(surface, projection, only || guessing ? [] : robots, radius);
    moves(surface, projection, selected === null || guessing ? [] : [robots[selected]], radius);
    if (shot.breach && !only) {
      breach(surface, projection, shot);
    }
    markers(surface, robots, places, shown, radius, progress);
    if (!only) {
      numbers(surface, robots, places, groupsOf(shown, points), radius, progress, selected);
    }
    if (selected !== null) {
      stroke(surface.context, surface.colours.ink, 2, [], () => dot(surface.context, places[selected], 13));
    }
    return places;
  }

  function scaleBar({context, colours}, projection) {
    const scale = Math.hypot(projection.a, projection.b);
    const decade = 10 ** Math.floor(Math.log10(100 / scale));
    const length = [5, 2, 1].map((k) => k * decade).find((k) => k * scale <= 100) || decade;
    const y = projection.height - 14;
    stroke(context, colours.ink, 1.5, [], () => {
      segment(context, [12, y], [12 + length * scale, y]);
      [12, 12 + length * scale].forEach((x) => segment(context, [x, y - 4], [x, y + 4]));
    });
    context.fillStyle = colours.ink;
    context.fillText(String(Number(length.toPrecision(1))), 18 + length * scale, y + 4);
  }

  function axes({context, colours}, projection, origin) {
    const [x, y] = project(projection, origin);
    stroke(context, colours.rule, 1, [], () => {
      segment(context, [0, y], [projection.width, y]);
      segment(context, [x, 0], [x, projection.height]);
    });
    context.fillStyle = colours.quiet;
    context.fillText('x', projection.width - 12, y - 5);
    context.fillText('y', x + 5, 12);
  }

  return {DOES, MARK, aimOf, axes, endOf, scaleBar, scene, seenBy};
})();
