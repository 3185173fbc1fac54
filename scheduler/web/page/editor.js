// The empty canvas: robots placed by hand, and the model that they will run in.
/* global Draw, Panel, Pen, Player */
/* exported Editor */
'use strict';

const Editor = (() => {
  const {element} = Panel;
  const {camera, state} = Player;
  const {catalogue, fields, mostRobots} = Player.given.live;
  const form = element('model');
  const robots = [];

  // A round length, of 20 to 200 pixels.
  const gridStep = () => 10 ** Math.ceil(Math.log10(20 * camera.unit));

  function tidy(point) {
    const step = gridStep() / (element('snap').checked ? 1 : 100);
    return point.map((value) => Number((Math.round(value / step) * step).toPrecision(12)));
  }

  function show() {
    const box = [Math.min, Math.max].map((pick, i) => [0, 1].map((axis) => pick(i ? 5 : -5, ...robots.map(({from}) => from[axis]))));
    const visibility = Math.max(Number(form.elements.visibility.value), 0) || 0;
    const count = `${robots.length} robot${robots.length === 1 ? '' : 's'}`;
    Player.show({live: true, title: 'A swarm of your own', verdict: 'Click to place robots, then press Play', origin: [0, 0],
      robots: robots.length, visibility, opaque: form.elements.opaque.checked,
      scenes: [{round: 0, label: count, box, curves: {}, uniform: [], disc: Number(form.elements.radius?.value) || 0, robots}]});
  }

  function open() {
    Object.assign(camera, {following: false, centre: [0, 0], unit: 1 / 40});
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

  // The server checks every value, so they are sent as they were typed.
  function scenario() {
    const typed = [...new FormData(form)].map(([key, value]) => [key, value.trim()]).filter(([, value]) => value);
    const crashed = robots.flatMap(({marks}, i) => (marks ? [i] : []));
    const always = [...element('invariants').querySelectorAll(':checked')].map(({value}) => value);
    return {...Object.fromEntries(typed), ...(always.length ? {always} : {}),
      robots: robots.map(({from}) => from), crashed: crashed.length ? crashed : 'none'};
  }

  function suitAlgorithm() {
    const {summary, needs, goal, lights} = catalogue.algorithms[form.elements.algorithm.selectedIndex];
    Panel.say('about', summary[0].toUpperCase() + summary.slice(1) + (needs.length ? `. It needs: ${needs.join(', ')}.` : '.'));
    form.elements.goal.value = goal;
    form.elements.lights.value = lights || '';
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
  for (const {name, label, blank = '', words, isSwitch} of fields) {
    const input = Object.assign(document.createElement(words ? 'select' : 'input'), {name},
        isSwitch ? {type: 'checkbox', value: 'true'} : {placeholder: blank});
    input.append(...(words || []).map((word) => new Option(word)));
    form.appendChild(document.createElement('label')).append(`${label} `, input);
  }
  for (const name of ['algorithm', 'goal', 'schedule']) {
    form.elements[name].append(...catalogue[`${name}s`].map((row) => new Option(row.name)));
  }
  for (const {name, summary} of catalogue.invariants) {
    Panel.add('invariants', 'label', '', name).prepend(Object.assign(document.createElement('input'), {type: 'checkbox', value: name}));
    element('invariants').lastChild.title = summary;
  }
  form.elements.algorithm.addEventListener('change', suitAlgorithm);
  form.addEventListener('change', show);
  form.addEventListener('submit', (event) => event.preventDefault());
  suitAlgorithm();

  return {hooks: {tap, grab, underlay, overlay, pastEnd: () => false, isBusy: () => false}, open, scenario};
})();
