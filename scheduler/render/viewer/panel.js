// The words beside the stage, and the selected robot's private view. All text is set as text.
/* global Camera, Draw */
/* exported Panel */
'use strict';

const Panel = (() => {
  const element = (id) => document.getElementById(id);
  const short = (value, digits) => String(Number(value.toPrecision(digits)));
  const pair = (point, digits) => `(${short(point[0], digits)}, ${short(point[1], digits)})`;
  const label = (scene) => (scene.round ? `Round ${scene.round}` : 'At the end');

  function say(id, text) {
    element(id).textContent = text;
    element(id).hidden = !text;
  }

  function tick(text, time, length) {
    const mark = document.createElement('span');
    mark.className = 'tick';
    mark.textContent = text;
    mark.style.left = `calc(8px + (100% - 16px) * ${time / length})`;
    return element('timeline').appendChild(mark);
  }

  function introduce(film, seek) {
    const {scenes} = film;
    document.title = film.title;
    say('title', film.title);
    say('verdict', film.verdict[0].toUpperCase() + film.verdict.slice(1));
    say('detail', film.detail);
    say('omission', film.omission);
    element('verdict').classList.toggle('failed', !film.formed);
    element('robot').max = scenes[0].robots.length - 1;
    element('scrub').max = scenes.length;
    let lastFault = -Infinity;
    scenes.forEach((scene, time) => {
      if (time % Math.ceil(scenes.length / 10) === 0) {
        tick(scene.round || 'end', time, scenes.length);
      }
      if (scene.faults && time - lastFault >= scenes.length / 200) {
        const mark = tick('\u25bc', time, scenes.length);
        mark.classList.add('fault');
        mark.title = `${label(scene)}: ${scene.faults}`;
        mark.addEventListener('click', () => seek(time));
        lastFault = time;
      }
    });
  }

  function toPrivate(robot, [x, y]) {
    const [ux, uy, hand] = robot.frame;
    const [dx, dy] = [x - robot.from[0], y - robot.from[1]];
    return [(dx * ux + dy * uy) / (ux * ux + uy * uy), hand * (dy * ux - dx * uy) / (ux * ux + uy * uy)];
  }

  function drawPrivate(scene, selected) {
    const canvas = element('private');
    const robot = scene.robots[selected];
    const box = [[0, 0], [0, 0]];
    for (const point of [...scene.robots.map((other) => other.from), robot.aim || robot.to]) {
      toPrivate(robot, point).forEach((value, axis) => {
        box[0][axis] = Math.min(box[0][axis], value);
        box[1][axis] = Math.max(box[1][axis], value);
      });
    }
    const {clientWidth: width, clientHeight: height} = canvas;
    const {centre: [cx, cy], unit} = Camera.fit(box, width, height, 22);
    const [ux, uy, hand] = robot.frame;
    const k = 1 / (unit * (ux * ux + uy * uy));
    const centre = [robot.from[0] + cx * ux - hand * cy * uy, robot.from[1] + cx * uy + hand * cy * ux];
    const view = {centre, a: k * ux, c: k * uy, b: k * hand * uy, d: -k * hand * ux, width, height};
    // A robot cannot see who has crashed.
    const robots = scene.robots.map((other) => ({...other, marks: other.marks & ~Draw.MARK.crashed}));
    const surface = Draw.begin(canvas);
    Draw.axes(surface, view, robot.from);
    Draw.scene(surface, view, {...scene, robots}, 0, selected, true);
  }

  function describe(scene, robot) {
    const [ux, uy, hand] = robot.frame;
    const angle = Math.round(Math.atan2(uy, ux) * 180 / Math.PI);
    const aim = toPrivate(robot, robot.aim || robot.to);
    say('frame', `Its private frame: turned ${angle}\u00b0${hand < 0 ? ', mirrored' : ''}, with a unit of ${short(Math.hypot(ux, uy), 3)}.`);
    const asks = !(robot.marks & Draw.MARK.silent) && (aim[0] || aim[1]);
    const rank = robot.rank ? `uniform point ${robot.rank}, at ` : '';
    say('why', scene.reasons[robot.reason] + (asks ? ` It asked to go to ${rank}${pair(aim, 4)} in its frame.` : ''));
  }

  function show(film, scene, selected) {
    say('round', label(scene) + (scene.heading ? `: ${scene.heading}` : ''));
    say('faults', scene.faults);
    element('inspector').hidden = selected === null;
    if (selected === null) {
      return;
    }
    const robot = scene.robots[selected];
    const place = pair([robot.from[0] + film.origin[0], robot.from[1] + film.origin[1]], 9);
    say('place', `${robot.marks & Draw.MARK.crashed ? 'Crashed' : 'Live'}, at ${place}`);
    element('private').style.display = robot.frame ? '' : 'none';
    if (robot.frame) {
      drawPrivate(scene, selected);
      describe(scene, robot);
    } else {
      say('frame', '');
      say('why', 'The run is over, so it does not look again.');
    }
  }

  return {element, introduce, show};
})();
