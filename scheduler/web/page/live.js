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
  let mode = null;
  let starting = null; // so that a double click starts one run
  // Tabs share the canvas's one run. This is the number of the one that this tab may replace.
  let ownRun = 0;
  const complain = (error) => say('trouble', error.message);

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
      detail: status.detail || joined, setting: status.setting, omission: holesOf(film)});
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
    if (mode === 'canvas' && run.position.film && run.position.film !== ownRun) {
      enter('editor');
      say('trouble', 'Another tab has replaced your run. These are your starting places.');
      return;
    }
    say('warnings', (run.status.warnings || []).join('\n'));
    if (run.film) {
      headline(run);
      keepUp(dropped, isNew);
      Adversary.goOn();
    } else {
      say('verdict', run.status.state === 'ended' ? 'The run ended before it could be shown' : 'Waiting for the round to end');
    }
  }

  function enter(next, plays) {
    mode = next;
    if (run) {
      run.close();
    }
    run = mode === 'editor' ? null : new Connection(mode, onUpdate);
    Object.assign(state, {time: 0, goal: null, playing: Boolean(plays), chasing: false});
    Adversary.follow(run, Boolean(plays));
    Object.assign(Player.hooks, run ? Adversary.hooks : {...Editor.hooks, play: start});
    Player.select(null);
    say('trouble', '');
    const shown = {'modes': true, 'to-run': hasRun && mode !== 'run', 'to-editor': run, 'pace': run,
      'adversary': run, 'editor': !run, 'legend': run};
    for (const [id, isShown] of Object.entries(shown)) {
      element(id).hidden = !isShown;
    }
    camera.following = true;
    if (!run) {
      Editor.open();
    }
  }

  function startAfter(runs) {
    if (runs && runs !== ownRun) {
      ownRun = runs;
      throw new Error('Another tab has a run on this canvas. Press Play again to replace it.');
    }
    return Connection.send('canvas', {command: 'start', scenario: Editor.scenario()}).then(() => {
      ownRun = runs + 1;
      enter('canvas', true);
    });
  }

  function start() {
    starting = starting || Connection.canvasRuns().then(startAfter).catch(complain).finally(() => (starting = null));
    return true;
  }

  async function openFile(file) {
    const {scenario, needless} = await Connection.read(await file.text());
    Editor.load(scenario, needless);
    enter('editor');
  }

  // A browser may refuse storage, and then a reload only begins anew.
  function remember() {
    try {
      sessionStorage.setItem('canvas', JSON.stringify({address: location.search, mode, ownRun, scenario: Editor.scenario()}));
    } catch (error) {
      complain(error);
    }
  }

  // Gives the mode to go on in. A new scheduler on the same port has another address, and no run of ours.
  function recall() {
    try {
      const kept = JSON.parse(sessionStorage.getItem('canvas'));
      Editor.load(kept.scenario, []);
      ownRun = kept.address === location.search ? kept.ownRun : 0;
      return kept.address === location.search && kept.mode;
    } catch {
      return null;
    }
  }

  function download(text) {
    const href = URL.createObjectURL(new Blob([text], {type: 'application/yaml'}));
    Object.assign(document.createElement('a'), {href, download: 'scenario.yaml'}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    say('trouble', text.split('\n').filter((line) => line.startsWith('# Warning')).map((line) => line.slice(2)).join(' '));
  }

  element('to-run').addEventListener('click', () => enter('run'));
  element('to-editor').addEventListener('click', () => enter('editor'));
  element('save').addEventListener('click', () => (run ? run.scenario() : Connection.write(Editor.scenario())).then(download, complain));
  element('open').addEventListener('click', () => element('file').click());
  element('file').addEventListener('change', ({target}) => {
    const [file] = target.files;
    openFile(file).catch(({message}) => say('trouble', `${file.name}:${message.replace(/^the scenario:|^/, (place) => (place ? '' : ' '))}`))
      .finally(() => (target.value = ''));
  });
  window.addEventListener('pagehide', remember);
  enter(recall() || (hasRun ? 'run' : 'editor'));
})();
