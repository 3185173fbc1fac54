// The player: time, selection, buttons and keys.
/* global Camera, Draw, Panel, Pen */
/* exported Player */
'use strict';

const Player = (() => {
  const {element} = Panel;
  // Within a round the robots look, then move, and then the camera turns to the next round.
  const MOVE_STARTS = 0.12;
  const MOVE_ENDS = 0.7;

  let film = null;
  let suitsOneScale = true;
  const state = {time: 0, goal: null, playing: false, chasing: false, oneScale: null, guessing: false, selected: null,
    places: [], lastFrame: null, queued: false, panelKey: null, introduced: false};
  // A live page replaces these. Those that return true have dealt with the matter.
  const hooks = {play: () => false, pastEnd: () => false, tap: () => false, grab: () => null, isBusy: () => false,
    underlay: () => {}, overlay: () => {}};
  const camera = new Camera(element('stage'), redraw, tap, (point) => hooks.grab(robotAt(point, 10)));
  const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

  // A still that closes the film takes no time.
  const length = () => (film ? film.scenes.length - (film.scenes[film.scenes.length - 1].round ? 0 : 1) : 0);

  function ease(value, from, to) {
    const t = clamp((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
  }

  function roundsASecond() {
    const left = Math.abs(state.goal - state.time);
    const usual = film.live && left <= 1 ? (film.takesTurns ? 1.5 : 0.8) : clamp(film.scenes.length / 30, 0.5, 20);
    return Math.max(usual * element('speed').value * (state.playing ? 1 : 3), state.chasing ? left / 2 : 0);
  }

  function advance(now) {
    const pace = Math.min(now - (state.lastFrame ?? now), 100) / 1000 * roundsASecond();
    state.time = Math.abs(state.goal - state.time) <= pace ? state.goal : state.time + Math.sign(state.goal - state.time) * pace;
    state.lastFrame = now;
    if (state.time === state.goal) {
      Object.assign(state, {goal: null, lastFrame: null});
      state.playing = state.playing && hooks.pastEnd(true);
    } else {
      redraw();
    }
  }

  function union([low, high], [otherLow, otherHigh]) {
    return [low.map((value, axis) => Math.min(value, otherLow[axis])), high.map((value, axis) => Math.max(value, otherHigh[axis]))];
  }

  const hasOneScale = () => state.oneScale ?? suitsOneScale;

  // On one scale the camera holds every scene; live, every scene so far.
  function boxOf(index) {
    const scene = film.scenes[Math.min(index, film.scenes.length - 1)];
    if (hasOneScale()) {
      return (film.live ? scene : film.scenes[film.scenes.length - 1]).reach;
    }
    return scene.box[0].every((value, axis) => value === scene.box[1][axis]) ? scene.reach : scene.box;
  }

  function paint(now) {
    state.queued = false;
    if (!film) {
      return;
    }
    if (state.goal !== null) {
      advance(now);
    }
    const index = Math.min(Math.floor(state.time), film.scenes.length - 1);
    const scene = film.scenes[index];
    const fraction = state.time - index;
    camera.follow(boxOf(index), boxOf(index + 1), ease(fraction, MOVE_ENDS, 1));
    const surface = Pen.begin(element('stage'));
    const projection = camera.projection();
    hooks.underlay(surface, projection);
    state.places = Draw.scene(surface, projection, film, scene, {progress: ease(fraction, MOVE_STARTS, MOVE_ENDS), selected: state.selected,
      guessing: state.guessing});
    Draw.scaleBar(surface, projection);
    hooks.overlay(surface, projection);
    if (!state.introduced) {
      state.introduced = true;
      Panel.introduce(film, length(), seek);
    }
    element('scrub').value = state.time;
    Panel.say('play', state.playing || hooks.isBusy() ? 'Pause' : 'Play');
    element('follow').setAttribute('aria-pressed', camera.following);
    element('one-scale').setAttribute('aria-pressed', hasOneScale());
    if (state.panelKey !== `${index} ${state.selected}`) {
      state.panelKey = `${index} ${state.selected}`;
      Panel.show(film, scene, state.selected);
    }
  }

  function redraw() {
    if (!state.queued) {
      state.queued = true;
      requestAnimationFrame(paint);
    }
  }

  function redrawAll() {
    state.panelKey = null;
    redraw();
  }

  // Takes a film, or the same one after a change.
  function show(shown) {
    film = shown;
    film.scenes.forEach((scene, i) => {
      scene.reach = scene.reach || (i ? union(film.scenes[i - 1].reach, scene.box) : scene.box);
    });
    // One scale shows that a swarm shrinks. But a pattern, or the start of a swarm that grows, would be a speck.
    const size = ([low, high]) => Math.hypot(high[0] - low[0], high[1] - low[1]);
    suitsOneScale = !film.scenes.some(({curves, targets}) => curves.pattern || curves.target || targets) &&
      (film.live || size(film.scenes[film.scenes.length - 1].reach) <= 4 * size(film.scenes[0].box));
    state.time = clamp(state.time, 0, length());
    state.introduced = false;
    if (state.selected !== null && state.selected >= film.robots) {
      select(null);
    }
    redrawAll();
  }

  function seek(time) {
    Object.assign(state, {time: clamp(time, 0, length()), goal: null, playing: false, chasing: false, lastFrame: null});
    redraw();
  }

  function step(direction) {
    const from = state.playing ? state.time : state.goal ?? state.time;
    const goal = clamp(direction > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1, 0, length());
    const still = matchMedia('(prefers-reduced-motion: reduce)').matches;
    seek(still ? goal : state.time);
    state.goal = goal;
    if (direction > 0 && from === length()) {
      hooks.pastEnd(false);
    }
  }

  function togglePlay() {
    if (!hooks.play()) {
      const playing = !state.playing;
      seek(playing && state.time === length() ? 0 : state.time);
      Object.assign(state, {playing, goal: playing ? length() : null});
    }
  }

  function select(robot) {
    state.selected = Number.isInteger(robot) ? robot : null;
    element('robot').value = state.selected ?? '';
    redraw();
  }

  // Of robots at one place, the selected one; or with `next`, the one after it.
  function robotAt([x, y], reach, next) {
    const distances = state.places.map((place) => Math.hypot(place[0] - x, place[1] - y));
    const least = distances.reduce((a, b) => Math.min(a, b), reach);
    const nearest = distances.flatMap((distance, robot) => (distance === least ? [robot] : []));
    const at = nearest.indexOf(state.selected);
    return nearest[(next ? at + 1 : Math.max(at, 0)) % nearest.length] ?? null;
  }

  function tap(point, event) {
    if (!hooks.tap(robotAt(point, 12, true), Pen.unproject(camera.projection(), point), event)) {
      select(robotAt(point, 24, true));
    }
  }

  function toggleScale() {
    state.oneScale = !hasOneScale();
    follow();
  }

  function follow() {
    camera.following = true;
    redraw();
  }

  function toggleTheme(dark) {
    document.documentElement.classList.toggle('dark', dark);
    redrawAll();
  }

  // It is kept in the address, so that a page can be opened, or reloaded, before a class.
  function guess(guessing) {
    state.guessing = guessing;
    document.body.classList.toggle('guessing', guessing);
    element('guess').setAttribute('aria-pressed', guessing);
    history.replaceState(null, '', location.href.split('#')[0] + (guessing ? '#guess' : ''));
    redrawAll();
  }

  const BUTTONS = {
    'play': togglePlay,
    'back': () => step(-1),
    'forward': () => step(1),
    'zoom-in': () => camera.zoom(1.5),
    'zoom-out': () => camera.zoom(1 / 1.5),
    'follow': follow,
    'one-scale': toggleScale,
    'guess': () => guess(!state.guessing),
    'theme': () => toggleTheme(),
  };

  const KEYS = {
    ' ': togglePlay,
    'arrowleft': (event) => (event.shiftKey ? seek(state.time - 0.05) : step(-1)),
    'arrowright': (event) => (event.shiftKey ? seek(state.time + 0.05) : step(1)),
    'home': () => seek(0),
    'end': () => seek(length()),
    'n': () => select(((state.selected ?? -1) + 1) % film.robots),
    'p': () => select(((state.selected ?? 0) + film.robots - 1) % film.robots),
    'escape': () => select(null),
    'w': () => camera.pan(0, 40),
    'a': () => camera.pan(40, 0),
    's': () => camera.pan(0, -40),
    'd': () => camera.pan(-40, 0),
    '+': BUTTONS['zoom-in'],
    '=': BUTTONS['zoom-in'],
    '-': BUTTONS['zoom-out'],
    'f': follow,
    'o': toggleScale,
    'h': BUTTONS.guess,
    't': BUTTONS.theme,
  };

  for (const [id, action] of Object.entries(BUTTONS)) {
    element(id).addEventListener('click', action);
  }
  // A control that was pointed at gives the keys back once it is used. One reached with Tab keeps them.
  let pointing = false;
  document.addEventListener('pointerdown', () => (pointing = true));
  document.addEventListener('click', ({target}) => pointing && target.closest('button, [type=checkbox]')?.blur());
  document.addEventListener('change', ({target}) => pointing && target.matches('select') && target.blur());
  document.addEventListener('keydown', (event) => {
    pointing = false;
    if (['Enter', 'Escape'].includes(event.key) && event.target.matches('input')) {
      event.target.blur();
    }
    const action = KEYS[event.key.toLowerCase()];
    const taken = event.target.matches('select, input:not([type=range])') || (event.key === ' ' && event.target.tagName === 'BUTTON');
    if (action && !taken && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action(event);
    }
  });
  element('scrub').addEventListener('input', (event) => seek(event.target.valueAsNumber));
  element('robot').addEventListener('input', (event) => {
    const robot = event.target.valueAsNumber;
    state.selected = Number.isInteger(robot) && robot >= 0 && robot < film.robots ? robot : null;
    redraw();
  });
  new ResizeObserver(redrawAll).observe(element('stage'));
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  prefersDark.addEventListener('change', () => toggleTheme(prefersDark.matches));
  toggleTheme(prefersDark.matches);
  window.addEventListener('hashchange', () => guess(location.hash === '#guess'));
  guess(location.hash === '#guess');

  const given = JSON.parse(element('film').textContent);
  if (!given.live) {
    show(given);
  }
  return {camera, given, hooks, length, redraw, seek, select, show, state};
})();
