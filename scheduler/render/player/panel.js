// The words beside the stage, and the selected robot's private view. All text is set as text.
/* global Camera, Draw, Pen */
/* exported Panel */
'use strict';

const Panel = (() => {
  const element = (id) => document.getElementById(id);
  const short = (value, digits) => String(Number(value.toPrecision(digits)));
  const pair = (point, digits) => `(${short(point[0], digits)}, ${short(point[1], digits)})`;
  const label = (scene) => scene.label || (scene.round ? `Round ${scene.round}` : 'At the end');

  function say(id, text) {
    element(id).textContent = text;
    element(id).hidden = !text;
  }

  function add(parent, tag, className, text) {
    return element(parent).appendChild(Object.assign(document.createElement(tag), {className, textContent: text}));
  }

  function drawTimeline(film, length, seek) {
    const {scenes, loop} = film;
    const along = (time) => `(100% - 16px) * ${time / (length || 1)}`;
    const tick = (className, text, time) => {
      const mark = add('ticks', 'span', `tick ${className}`, text);
      mark.style.left = `calc(8px + ${along(time)})`;
      return mark;
    };
    element('ticks').replaceChildren();
    element('scrub').max = length;
    const lap = loop ? scenes.flatMap(({round}, time) => (round >= loop[0] && round <= loop[1] ? [time] : [])) : [];
    if (lap.length) {
      const band = tick('loop', '', lap[0]);
      band.style.width = `calc(${along(lap.length)})`;
      band.title = `Rounds ${loop[0]} to ${loop[1]} repeat for ever`;
    }
    const stride = Math.ceil(scenes.length / 10);
    let lastFault = -Infinity;
    scenes.forEach((scene, time) => {
      if (time % stride === 0) {
        tick('', scene.round || (film.live ? 'now' : 'end'), time);
      }
      if (scene.faults && time - lastFault >= scenes.length / 200) {
        const mark = tick('fault tells', '\u25bc', time);
        mark.title = `${label(scene)}: ${scene.faults}`;
        mark.addEventListener('click', () => seek(time));
        lastFault = time;
      }
    });
  }

  function drawLegend(film) {
    const curves = film.scenes.some((scene) => Object.keys(scene.curves).length);
    const needs = {turns: film.takesTurns, sight: film.visibility || film.opaque, curves, dark: !film.colours};
    needs.lying = film.scenes.some((scene) => scene.robots.some(({marks}) => marks & Draw.MARK.lying));
    for (const part of ['targets', 'disc']) {
      needs[part] = film.scenes.some((scene) => scene[part]);
    }
    for (const item of element('legend').querySelectorAll('[data-needs]')) {
      item.hidden = !needs[item.dataset.needs];
    }
    element('legend').querySelectorAll('.light').forEach((item) => item.remove());
    Pen.LIGHTS.slice(0, film.colours || 0).forEach(({glyph, colour}, light) => {
      const item = add('legend', 'li', 'light', `light ${light}`);
      item.dataset.glyph = glyph;
      item.style.setProperty('--light', colour || 'var(--live)');
    });
  }

  function introduce(film, length, seek) {
    document.title = film.title;
    say('title', film.title);
    say('setting', film.setting);
    say('omission', film.omission);
    element('robot').max = Math.max(film.robots - 1, 0);
    drawTimeline(film, length, seek);
    drawLegend(film);
  }

  // A verdict waits for the last scene, unless it is that of a failed test.
  function conclude(film, scene) {
    const withheld = film.isGood !== undefined && !film.hasMissed && scene !== film.scenes[film.scenes.length - 1];
    say('verdict', withheld ? 'The verdict comes at the end' : film.verdict[0].toUpperCase() + film.verdict.slice(1));
    say('detail', withheld ? '' : film.detail);
    element('verdict').className = withheld ? 'withheld' : {true: 'formed', false: 'failed'}[film.isGood] || '';
    element('legend').querySelector('.breach').hidden = !scene.breach;
  }

  function toPrivate(robot, [x, y]) {
    const [ux, uy, hand] = robot.frame;
    const [dx, dy] = [x - robot.from[0], y - robot.from[1]];
    return [(dx * ux + dy * uy) / (ux * ux + uy * uy), hand * (dy * ux - dx * uy) / (ux * ux + uy * uy)];
  }

  function drawPrivate(film, scene, selected) {
    const canvas = element('private');
    const robot = scene.robots[selected];
    const box = [[0, 0], [0, 0]];
    const only = Draw.seenBy(film, scene, selected);
    for (const point of [...scene.robots.filter((_, i) => only[i]).map((other) => other.from), Draw.aimOf(robot)]) {
      toPrivate(robot, point).forEach((value, axis) => {
        box[0][axis] = Math.min(box[0][axis], value);
        box[1][axis] = Math.max(box[1][axis], value);
      });
    }
    const {width, height} = Pen.sizeOf(canvas);
    const {centre: [cx, cy], unit} = Camera.fit(box, width, height, 22);
    const [ux, uy, hand] = robot.frame;
    const k = 1 / (unit * (ux * ux + uy * uy));
    const centre = [robot.from[0] + cx * ux - hand * cy * uy, robot.from[1] + cx * uy + hand * cy * ux];
    const projection = {centre, a: k * ux, c: k * uy, b: k * hand * uy, d: -k * hand * ux, width, height};
    // A robot cannot see who has crashed, lies, sleeps or steps, and perhaps not every light.
    const hidden = Draw.MARK.crashed | Draw.MARK.asleep | Draw.MARK.idle | Draw.MARK.lying;
    const seesLight = (i) => film.seesLights !== (i === selected ? 'others' : 'own');
    const robots = scene.robots.map((other, i) => ({...other, marks: other.marks & ~hidden, lights: seesLight(i) && other.lights}));
    const surface = Pen.begin(canvas);
    Draw.axes(surface, projection, robot.from);
    Draw.scene(surface, projection, film, {...scene, robots}, {progress: 0, selected, only});
  }

  function describeLook(robot) {
    const [ux, uy, hand] = robot.frame;
    const angle = Math.round(Math.atan2(uy, ux) * 180 / Math.PI);
    const aim = toPrivate(robot, Draw.aimOf(robot));
    say('frame', `Its private frame: turned ${angle}\u00b0${hand < 0 ? ', mirrored' : ''}, with a unit of ${short(Math.hypot(ux, uy), 3)}.`);
    const asks = !(robot.marks & Draw.MARK.silent) && (aim[0] || aim[1]);
    const rank = robot.rank ? `uniform point ${robot.rank}, at ` : '';
    return asks ? ` It asked to go to ${rank}${pair(aim, 4)} in its frame.` : '';
  }

  function list(robots) {
    return robots.length > 12 ? `${robots.length} robots` : robots.join(', ');
  }

  function stepsOf(film, scene) {
    if (!film.takesTurns || !scene.round) {
      return '';
    }
    const parts = Object.entries(Draw.DOES).map(([name, mask]) => [name, list(scene.robots.flatMap(({does}, i) => (does & mask ? [i] : [])))]);
    const whole = parts.every(([, who]) => who === parts[0][1]);
    const steps = (whole ? [['steps', parts[0][1] || 'nobody']] : parts).filter(([, who]) => who).map(([name, who]) => `${name}: ${who}`);
    return `Epoch ${scene.epoch}; ${steps.join('; ')}.`;
  }

  function lapOf({loop}, {round}) {
    const lap = loop && round >= loop[0] && Math.floor((round - loop[0]) / (loop[1] - loop[0] + 1)) + 1;
    return lap ? `\u21bb Lap ${lap} of the loop: the turns of rounds ${loop[0]} to ${loop[1]} repeat for ever.` : '';
  }

  function whyNot(film, scene) {
    if (scene.round) {
      return 'The swarm is too large for a live view of each look.';
    }
    return film.live ? '' : 'The run is over, so it does not look again.';
  }

  // Only a live page's present tells why a robot is down.
  function healthOf(scene, selected) {
    const down = ['Killed', 'Frozen', 'Lost'].find((word) => scene[word.toLowerCase()]?.includes(selected));
    const {marks} = scene.robots[selected];
    const [word] = [['Crashed', 'crashed'], ['Asleep', 'asleep'], ['Byzantine', 'lying']].find(([, mark]) => marks & Draw.MARK[mark]) || ['Live'];
    return down || word;
  }

  function show(film, scene, selected) {
    conclude(film, scene);
    say('round', label(scene) + (scene.heading ? `: ${scene.heading}` : ''));
    say('faults', scene.faults);
    say('steps', stepsOf(film, scene));
    say('lap', lapOf(film, scene));
    element('inspector').hidden = selected === null;
    if (selected === null) {
      return;
    }
    const robot = scene.robots[selected];
    const place = pair([robot.from[0] + film.origin[0], robot.from[1] + film.origin[1]], 9);
    say('place', `${healthOf(scene, selected)}, at ${place}${robot.lights ? `, with light ${robot.lights[0]}` : ''}`);
    const looks = robot.frame && robot.does & Draw.DOES.look;
    element('private').hidden = !looks;
    say('frame', '');
    if (looks && element('private').clientWidth) {
      drawPrivate(film, scene, selected);
    }
    say('why', robot.frame ? scene.reasons[robot.reason] + (looks ? describeLook(robot) : '') : whyNot(film, scene));
  }

  return {add, element, introduce, list, say, show};
})();
