// What a person does to a live run: its pace, faults, drags, and who steps next.
/* global Connection, Panel, Pen, Player */
/* exported Adversary */
'use strict';

const Adversary = (() => {
  const {element} = Panel;
  const {state} = Player;
  let run = null;
  let carried = null; // {robot, to}, while one is dragged
  let driving = false; // Play asks for a round whenever it has shown the last
  let hurrying = false; // the canvas's run goes on only while it is asked to
  let queue = Promise.resolve();
  let waiting = 0;
  let awaited = 0; // the round that a step has asked for
  const chosen = new Set();

  const is = (...states) => states.includes(run.status.state);
  const isOver = () => !run.film || is('ended', 'silent');
  const isNow = () => !isOver() && (state.goal ?? state.time) === Player.length();
  const pending = () => run.status.pending || [];

  // In order, since a fault must come before the step that plays it. A refusal drops the rest.
  function send(...requests) {
    const {of} = run;
    waiting++;
    Panel.say('trouble', '');
    queue = queue.then(async () => {
      for (const request of requests) {
        await Connection.send(of, request);
      }
    }).catch((error) => {
      Panel.say('trouble', error.message);
      driving = hurrying = state.playing = false;
      awaited = 0;
    }).then(() => {
      waiting--;
      goOn();
    });
  }

  function goToNow() {
    if (!isNow()) {
      Player.seek(Player.length());
    }
  }

  function fault(action, robot, more) {
    goToNow();
    send({command: 'fault', step: {action, robots: [robot], ...more}});
  }

  // A finished run would take the wake as its cue to go on, so it is held first.
  function takeTurn() {
    const wake = {command: 'fault', step: {action: 'wake', robots: [...chosen]}};
    const requests = chosen.size ? [{command: 'pause'}, wake] : [];
    chosen.clear();
    return requests;
  }

  function step() {
    awaited = run.now.after + 1;
    send(...takeTurn(), {command: 'step'});
  }

  const canStep = () => !isOver() && (is('paused') || (is('finished') && chosen.size > 0));

  // Called whenever the run, the player or a request has got further.
  function goOn() {
    if (!run || !run.film) {
      return;
    }
    const idle = !waiting && (run.now.after >= awaited || !is('paused', 'running'));
    if (idle && hurrying) {
      hurrying = canStep();
      if (hurrying) {
        awaited = run.now.after + 1;
        send({command: 'resume'});
      }
    } else if (idle && state.playing && state.time === Player.length()) {
      if (driving && canStep()) {
        step();
      } else if (!is('running', 'starting')) {
        driving = state.playing = false;
      }
    }
    Player.redraw();
  }

  function pastEnd(playing) {
    if (playing) {
      goOn();
      return state.playing;
    }
    if (canStep()) {
      step();
    }
    return true;
  }

  function hold() {
    driving = hurrying = state.playing = false;
    send({command: 'pause'});
  }

  function play() {
    if (!isOver() && (hurrying || is('running'))) {
      hold();
      return true;
    }
    driving = !state.playing;
    if (driving && state.time === Player.length() && canStep()) {
      state.playing = true;
      goOn();
      return true;
    }
    return false;
  }

  function resume() {
    goToNow();
    hurrying = run.of === 'canvas';
    awaited = hurrying ? run.now.after + 1 : 0;
    send(...takeTurn(), {command: 'resume'});
  }

  function choose(robot) {
    if (!chosen.delete(robot)) {
      if (run.film.oneAtATime) {
        chosen.clear();
      }
      chosen.add(robot);
    }
    goToNow();
    Player.redraw();
  }

  function tap(robot, point, event) {
    const chooses = robot !== null && event.shiftKey && !isOver() && run.film.takesTurns;
    if (chooses) {
      choose(robot);
    }
    return chooses;
  }

  function grab(robot) {
    const carry = (to) => {
      carried = to && {robot, to};
      Player.redraw();
    };
    const drop = (to) => fault('displace', robot, {to: to.map((value, axis) => value + run.film.origin[axis])});
    return robot === null || !isNow() ? null : {move: carry, drop, cancel: () => carry(null)};
  }

  function drawIntentions({context, colours}, projection) {
    const drags = pending().filter(({action, to, robots}) => action === 'displace' && to && Array.isArray(robots))
      .map(({robots, to}) => ({robot: robots[0], to: to[0].map((value, axis) => value - run.film.origin[axis])}));
    for (const {robot, to} of carried ? [...drags, carried] : drags) {
      const line = [state.places[robot], Pen.project(projection, to)];
      Pen.stroke(context, colours.crashed, 1.6, [2, 3], () => Pen.segment(context, ...line));
      Pen.stroke(context, colours.crashed, 1.6, [], () => {
        Pen.barbs(context, ...line, 8);
        Pen.dot(context, line[1], 6);
      });
    }
    Pen.stroke(context, colours.target, 3, [4, 3], () => chosen.forEach((robot) => Pen.dot(context, state.places[robot], 17)));
  }

  const EFFECTS = {crash: {crashed: true}, recover: {crashed: false}, kill: {killed: true}, freeze: {frozen: true}, thaw: {frozen: false},
    restart: {killed: false, frozen: false, lost: false}};

  // As they will be once the faults of the next round have acted.
  function ailmentsOf(robot) {
    const {now} = run;
    const present = ['crashed', 'frozen', 'killed', 'lost'].map((name) => [name, now[name]?.includes(robot)]);
    const coming = pending().filter(({round, robots}) => round <= now.after + 1 && Array.isArray(robots) && robots.includes(robot));
    return Object.assign(Object.fromEntries(present), ...coming.map(({action}) => EFFECTS[action]));
  }

  function updateButtons() {
    const {film, now, status} = run;
    const {selected} = state;
    const robot = !isOver() && now.robots[selected];
    const {crashed, frozen, killed, lost} = ailmentsOf(selected);
    const down = crashed || frozen || killed || lost;
    const offered = {kill: status.processes, restart: status.processes, freeze: status.processes, thaw: status.processes,
      halt: film.delta, wake: film.takesTurns};
    const useful = {crash: !crashed, recover: crashed, sleep: !down, kill: !killed, restart: killed || frozen || lost,
      freeze: !frozen && !killed, thaw: frozen && !killed, halt: !down, wake: true};
    for (const id of Object.keys(useful)) {
      element(id).hidden = id in offered && !offered[id];
      element(id).disabled = !robot || !useful[id];
    }
    element('wake').setAttribute('aria-pressed', chosen.has(selected));
    element('pause').disabled = isOver() || (is('paused') && !hurrying && !state.playing);
    element('step').disabled = isOver() || !(canStep() || is('running'));
    element('resume').disabled = !canStep() || hurrying;
    const named = ({robots, random}) => (Array.isArray(robots) ? Panel.list(robots) : robots || `${random} at random`);
    const steps = pending().map((each) => `${each.action} ${named(each)}${each.round > now.after + 1 ? ` in round ${each.round}` : ''}`);
    const turn = chosen.size ? [`wake ${Panel.list([...chosen])}`] : [];
    Panel.say('next', steps.length + turn.length ? `Next round: ${[...steps, ...turn].join('; ')}` : '');
  }

  function overlay(surface, projection) {
    if (run.film) {
      if (isNow()) {
        drawIntentions(surface, projection);
      }
      updateButtons();
    }
  }

  function follow(next, drives) {
    run = next;
    driving = drives;
    hurrying = false;
    awaited = 0;
    chosen.clear();
  }

  for (const action of ['crash', 'recover', 'sleep', 'kill', 'restart', 'freeze', 'thaw', 'halt']) {
    element(action).addEventListener('click', () => fault(action, state.selected));
  }
  element('wake').addEventListener('click', () => choose(state.selected));
  element('pause').addEventListener('click', hold);
  element('resume').addEventListener('click', resume);
  element('step').addEventListener('click', () => {
    driving = hurrying = state.playing = false;
    goToNow();
    step();
  });

  const isBusy = () => hurrying || (is('running') && !waiting && run.film !== null && run.now.after >= awaited);
  return {hooks: {play, pastEnd, tap, grab, overlay, isBusy, underlay: () => {}}, follow, goOn};
})();
