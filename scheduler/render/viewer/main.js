// The player: time, selection, buttons and keys.
/* global Camera, Draw, Panel */
'use strict';

(() => {
  const {element} = Panel;
  const film = JSON.parse(element('film').textContent);
  const {scenes} = film;
  const robotCount = scenes[0].robots.length;
  const SECONDS_A_ROUND = Math.max(0.05, Math.min(2, 30 / scenes.length));
  // Within a round the robots look, then move, and then the view turns to the next round.
  const MOVE_STARTS = 0.12;
  const MOVE_ENDS = 0.7;

  const state = {time: 0, goal: null, playing: false, selected: null, places: [], lastFrame: null, queued: false, panelKey: null};
  const camera = new Camera(element('stage'), redraw, pick);
  const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

  function ease(value, from, to) {
    const t = clamp((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
  }

  function advance(now) {
    const rounds = Math.min(now - (state.lastFrame ?? now), 100) / 1000 / SECONDS_A_ROUND;
    const pace = state.playing ? rounds : 3 * rounds;
    state.time = Math.abs(state.goal - state.time) <= pace ? state.goal : state.time + Math.sign(state.goal - state.time) * pace;
    state.lastFrame = now;
    if (state.time === state.goal) {
      Object.assign(state, {goal: null, playing: false, lastFrame: null});
    } else {
      redraw();
    }
  }

  function paint(now) {
    state.queued = false;
    if (state.goal !== null) {
      advance(now);
    }
    const index = Math.min(Math.floor(state.time), scenes.length - 1);
    const scene = scenes[index];
    const fraction = state.time - index;
    camera.follow(scene.box, (scenes[index + 1] || scene).box, ease(fraction, MOVE_ENDS, 1));
    const surface = Draw.begin(element('stage'));
    state.places = Draw.scene(surface, camera.view(), scene, ease(fraction, MOVE_STARTS, MOVE_ENDS), state.selected, false);
    Draw.scaleBar(surface, camera.view());
    element('scrub').value = state.time;
    element('play').textContent = state.playing ? 'Pause' : 'Play';
    element('follow').setAttribute('aria-pressed', camera.following);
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

  function seek(time) {
    Object.assign(state, {time: clamp(time, 0, scenes.length), goal: null, playing: false, lastFrame: null});
    redraw();
  }

  function step(direction) {
    const from = state.playing ? state.time : state.goal ?? state.time;
    const goal = clamp(direction > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1, 0, scenes.length);
    const still = matchMedia('(prefers-reduced-motion: reduce)').matches;
    seek(still ? goal : state.time);
    state.goal = goal;
  }

  function togglePlay() {
    const playing = !state.playing;
    seek(playing && state.time === scenes.length ? 0 : state.time);
    Object.assign(state, {playing, goal: playing ? scenes.length : null});
  }

  function select(robot) {
    state.selected = robot;
    element('robot').value = robot ?? '';
    redraw();
  }

  function pick([x, y]) {
    let nearest = null;
    let reach = 24;
    state.places.forEach((place, robot) => {
      const distance = Math.hypot(place[0] - x, place[1] - y);
      if (distance < reach) {
        [nearest, reach] = [robot, distance];
      }
    });
    select(nearest);
  }

  function follow() {
    camera.following = true;
    redraw();
  }

  function toggleTheme(dark) {
    document.documentElement.classList.toggle('dark', dark);
    redrawAll();
  }

  const BUTTONS = {
    'play': togglePlay,
    'back': () => step(-1),
    'forward': () => step(1),
    'zoom-in': () => camera.zoom(1.5),
    'zoom-out': () => camera.zoom(1 / 1.5),
    'follow': follow,
    'theme': () => toggleTheme(),
  };

  const KEYS = {
    ' ': togglePlay,
    'arrowleft': (event) => (event.shiftKey ? seek(state.time - 0.05) : step(-1)),
    'arrowright': (event) => (event.shiftKey ? seek(state.time + 0.05) : step(1)),
    'home': () => seek(0),
    'end': () => seek(scenes.length),
    'n': () => select(((state.selected ?? -1) + 1) % robotCount),
    'p': () => select(((state.selected ?? 0) + robotCount - 1) % robotCount),
    'escape': () => select(null),
    'w': () => camera.pan(0, 40),
    'a': () => camera.pan(40, 0),
    's': () => camera.pan(0, -40),
    'd': () => camera.pan(-40, 0),
    '+': BUTTONS['zoom-in'],
    '=': BUTTONS['zoom-in'],
    '-': BUTTONS['zoom-out'],
    'f': follow,
    't': BUTTONS.theme,
  };

  for (const [id, action] of Object.entries(BUTTONS)) {
    element(id).addEventListener('click', action);
  }
  document.addEventListener('keydown', (event) => {
    const action = KEYS[event.key.toLowerCase()];
    const taken = event.target === element('robot') || (event.key === ' ' && event.target.tagName === 'BUTTON');
    if (action && !taken && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action(event);
    }
  });
  element('scrub').addEventListener('input', (event) => seek(event.target.valueAsNumber));
  element('robot').addEventListener('input', (event) => {
    const robot = event.target.valueAsNumber;
    state.selected = Number.isInteger(robot) && robot >= 0 && robot < robotCount ? robot : null;
    redraw();
  });
  new ResizeObserver(redrawAll).observe(element('stage'));
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  prefersDark.addEventListener('change', () => toggleTheme(prefersDark.matches));
  Panel.introduce(film, seek);
  toggleTheme(prefersDark.matches);
})();
