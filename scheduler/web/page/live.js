// The live page: it shows the scheduler's run, the editor, or the run that the editor started.
/* global Adversary, Editor, Connection, Panel, Player */
'use strict';

(() => {
  const {element, say} = Panel;
  const {camera, state} = Player;
  const {hasRun} = Player.given.live;
  // A page that is opened this early in a run plays it from its start.
  const FEW_ROUNDS = 30;
  const STATES = {starting: 'waiting for robots', silent: 'the scheduler does not answer', ended: 'the run has ended'};
  let run = null;
  let length = 0; // of the film, as last shown
  let isLoading = false;

  function holesOf({scenes}) {
    const holes = [];
    let last = 0;
    for (const scene of scenes) {
      const before = scene.round ? scene.round - 1 : scene.after;
      if (before > last) {
        holes.push(before > last + 1 ? `${last + 1} to ${before}` : before);
      }
      last = scene.round;
    }
    const listed = `${holes.slice(0, 4).join(', ')}${holes.length > 4 ? ' and more' : ''}`;
    return holes.length ? `Rounds not shown: ${listed}. They came too early, or too fast, for this page.` : '';
  }

  function headline({film, status}) {
    const joined = status.state === 'starting' && status.joined !== undefined ? `${status.joined} of ${film.robots} have joined` : '';
    Object.assign(film, {verdict: status.verdict || STATES[status.state] || status.state, isGood: status.isGood,
      detail: status.detail || joined, omission: holesOf(film)});
  }

  // A player that had got to the end, or was on its way there, goes on to the new end.
  function keepUp(dropped, isNew) {
    const wasFollowing = (state.goal ?? state.time) >= length;
    state.time = isNew ? 0 : Math.max(state.time - dropped, 0);
    state.goal = isNew || state.goal === null ? null : Math.max(state.goal - dropped, 0);
    Player.show(run.film);
    length = Player.length();
    isLoading = isLoading || isNew;
    if (isLoading) {
      const replays = length <= FEW_ROUNDS && run.isWhole && run.status.state !== 'paused';
      state.time = replays ? 0 : length;
      state.playing = state.playing || (replays && length > 0);
      state.goal = replays ? length : null;
      isLoading = !run.isWhole;
    } else if (wasFollowing && state.time < length) {
      Object.assign(state, {goal: length, chasing: true});
    }
  }

  function onUpdate(dropped, isNew) {
    say('warnings', (run.status.warnings || []).join('\n'));
    if (run.film) {
      headline(run);
      keepUp(dropped, isNew);
      Adversary.goOn();
    } else {
      say('verdict', run.status.state === 'ended' ? 'The run ended before it could be shown' : 'Waiting for the round to end');
    }
  }

  function enter(mode) {
    if (run) {
      run.close();
    }
    run = mode === 'editor' ? null : new Connection(mode, onUpdate);
    Object.assign(state, {time: 0, goal: null, playing: mode === 'canvas', chasing: false});
    Adversary.follow(run, mode === 'canvas');
    Object.assign(Player.hooks, run ? Adversary.hooks : {...Editor.hooks, play: start});
    Player.select(null);
    say('trouble', '');
    const shown = {'modes': true, 'to-run': hasRun && mode !== 'run', 'to-editor': run, 'save': run, 'pace': run,
      'adversary': run, 'editor': !run, 'legend': run};
    for (const [id, isShown] of Object.entries(shown)) {
      element(id).hidden = !isShown;
    }
    camera.following = true;
    if (!run) {
      Editor.open();
    }
  }

  function start() {
    Connection.send('canvas', {command: 'start', scenario: Editor.scenario()})
      .then(() => enter('canvas'), (error) => say('trouble', error.message));
    return true;
  }

  function download(text) {
    const href = URL.createObjectURL(new Blob([text], {type: 'application/yaml'}));
    Object.assign(document.createElement('a'), {href, download: 'scenario.yaml'}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    say('trouble', text.split('\n').filter((line) => line.startsWith('# Warning')).map((line) => line.slice(2)).join(' '));
  }

  element('to-run').addEventListener('click', () => enter('run'));
  element('to-editor').addEventListener('click', () => enter('editor'));
  element('save').addEventListener('click', () => run.scenario().then(download, (error) => say('trouble', error.message)));
  enter(hasRun ? 'run' : 'editor');
})();
