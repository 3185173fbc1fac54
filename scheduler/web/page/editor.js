// The canvas: robots placed by hand, or by a file.
/* global Camera, Draw, Form, Panel, Pen, Player */
/* exported Editor */
'use strict';

const Editor = (() => {
  const {element} = Panel;
  const {camera, state} = Player;
  const {mostRobots} = Player.given.live;
  let robots = [];

  // A round length, of 20 to 200 pixels.
  const gridStep = () => 10 ** Math.ceil(Math.log10(20 * camera.unit));

  function tidy(point) {
    const step = gridStep() / (element('snap').checked ? 1 : 100);
    return point.map((value) => Number((Math.round(value / step) * step).toPrecision(12)));
  }

  function box() {
    const places = robots.length > 1 ? robots.map(({from}) => from) : [[-5, -5], [5, 5], ...robots.map(({from}) => from)];
    return [Math.min, Math.max].map((pick) => [0, 1].map((axis) => pick(...places.map((place) => place[axis]))));
  }

  function show() {
    const {name, visibility, opaque, radius} = Form.values();
    const count = `${robots.length} robot${robots.length === 1 ? '' : 's'}`;
    Player.show({live: true, title: name || 'A swarm of your own', verdict: 'Click to place robots, then press Play', origin: [0, 0],
      robots: robots.length, visibility: Math.max(Number(visibility), 0) || 0, opaque,
      scenes: [{round: 0, label: count, box: box(), curves: {}, uniform: [], disc: Number(radius) || 0, robots}]});
  }

  // With room for more robots round those that there are.
  function open() {
    const {width, height} = camera.projection();
    const view = robots.length > 1 ? Camera.fit(box(), width, height, Math.min(width, height) / 6) : {centre: [0, 0], unit: 1 / 30};
    Object.assign(camera, {following: false, ...view});
    show();
  }

  function add(point) {
    if (robots.length < mostRobots) {
      robots.push({from: tidy(point), marks: 0});
    }
  }

  function tap(robot, point) {
    if (robot === null) {
      add(point);
      show();
      Player.select(robots.length - 1);
    }
    return robot === null;
  }

  function grab(robot) {
    const move = (point) => {
      robots[robot].from = tidy(point);
      show();
    };
    return robot === null ? null : {move, drop: move, cancel: () => {}};
  }

  function underlay({context, colours}, projection) {
    const step = gridStep();
    const [low, high] = [[0, projection.height], [projection.width, 0]].map((corner) => Pen.unproject(projection, corner));
    context.globalAlpha = 0.5;
    Pen.stroke(context, colours.rule, 1, [], () => [0, 1].forEach((axis) => {
      for (let i = 0; i < 400 && low[axis] + (i - 1) * step < high[axis]; i++) {
        const at = (Math.floor(low[axis] / step) + i) * step;
        Pen.segment(context, ...[low, high].map((end) => Pen.project(projection, axis ? [end[0], at] : [at, end[1]])));
      }
    }));
    context.globalAlpha = 1;
  }

  function overlay() {
    const robot = robots[state.selected];
    element('remove').disabled = element('start-crashed').disabled = !robot;
    element('start-crashed').setAttribute('aria-pressed', Boolean(robot && robot.marks));
  }

  function scenario() {
    const crashed = robots.flatMap(({marks}, i) => (marks ? [i] : []));
    return {...Form.values(), robots: robots.map(({from}) => from), crashed};
  }

  function load({robots: places, crashed, ...keys}, needless) {
    robots = places.map((from) => ({from, marks: 0}));
    crashed.forEach((robot) => (robots[robot].marks = Draw.MARK.crashed));
    Form.fill(keys, needless);
  }

  function scatter() {
    const {width, height} = camera.projection();
    for (let i = 0; i < 10; i++) {
      add(Pen.unproject(camera.projection(), [width, height].map((size) => size * (0.15 + 0.7 * Math.random()))));
    }
  }

  const BUTTONS = {
    'start-crashed': () => (robots[state.selected].marks ^= Draw.MARK.crashed),
    'remove': () => robots.splice(state.selected, 1) && Player.select(null),
    'scatter': scatter,
    'clear': () => robots.splice(0),
  };
  for (const [id, action] of Object.entries(BUTTONS)) {
    element(id).addEventListener('click', () => {
      action();
      show();
    });
  }
  element('model').addEventListener('change', show);

  return {hooks: {tap, grab, underlay, overlay, pastEnd: () => false, isBusy: () => false}, load, open, scenario};
})();
