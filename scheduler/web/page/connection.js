// One run on the server: its updates as a film that grows, and commands to it.
/* global Draw */
/* exported Connection */
'use strict';

const Connection = (() => {
  const TOKEN = new URLSearchParams(location.search).get('token');
  // Robots times rounds, and rounds. Beyond either, the oldest scenes go.
  const MOST_POSITIONS = 400000;
  const MOST_SCENES = 20000;
  const GONE = 'The scheduler that served this page has gone.';
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  // Gives the answer's text, or throws it.
  async function call(path, query, options) {
    const response = await fetch(`${path}?${new URLSearchParams({token: TOKEN, ...query})}`, options)
      .catch(() => Promise.reject(new Error(GONE)));
    const text = await response.text();
    if (!response.ok) {
      throw new Error(text.trim());
    }
    return text;
  }

  // Where a round left the robots, until the server says more.
  function stillAfter(scene) {
    const kept = Draw.MARK.crashed | Draw.MARK.pending;
    const robots = scene.robots.map((robot) => ({from: Draw.endOf(robot), aim: robot.aim, marks: robot.marks & kept,
      lights: robot.lights && [robot.lights[1], robot.lights[1]]}));
    return {round: 0, after: scene.round, box: scene.box, curves: {}, uniform: [], robots};
  }

  return class {
    // `onUpdate` is told how many scenes were dropped from the front, and whether the film is a new one.
    constructor(of, onUpdate) {
      Object.assign(this, {of, onUpdate, position: {}, film: null, status: {state: 'starting'}, isWhole: false, stopper: new AbortController()});
      this.listen();
    }

    // The still that closes the film.
    get now() {
      return this.film.scenes[this.film.scenes.length - 1];
    }

    close() {
      this.stopper.abort();
    }

    static send(of, request) {
      return call('command', {of}, {method: 'POST', body: JSON.stringify(request)});
    }

    // How many runs the canvas has had. The last is the one that it shows.
    static async canvasRuns() {
      return JSON.parse(await call('updates', {of: 'canvas'})).position.film;
    }

    // Between a scenario's keys and the text of its file.
    static write(scenario) {
      return call('write', {}, {method: 'POST', body: JSON.stringify(scenario)});
    }

    static async read(text) {
      return JSON.parse(await call('read', {}, {method: 'POST', body: text}));
    }

    scenario() {
      return call('scenario', {of: this.of});
    }

    async listen() {
      const {signal} = this.stopper;
      while (!signal.aborted) {
        const text = await call('updates', {of: this.of, ...this.position}, {signal}).catch(() => null);
        if (signal.aborted) {
          return;
        }
        if (text) {
          this.take(JSON.parse(text));
        } else {
          this.status = {...this.status, state: 'ended', warnings: [GONE]};
          this.position.version = 0;
          this.onUpdate(0, false);
        }
        await pause(text ? 15 : 3000);
      }
    }

    take(update) {
      const isNew = !this.film || update.position.film !== this.position.film;
      const scenes = isNew ? [] : this.film.scenes;
      const old = scenes.pop();
      update.scenes.forEach((scene) => scenes.push(scene));
      const still = update.still || (update.scenes.length ? stillAfter(scenes[scenes.length - 1]) : old);
      this.position = update.position;
      this.status = update.status || this.status;
      this.isWhole = update.position.version > 0;
      if (!still) {
        this.film = null;
        this.onUpdate(0, false);
        return;
      }
      still.label = still.after ? `Now, after round ${still.after}` : 'Now, at the start';
      scenes.push(still);
      this.film = isNew ? {...update.film, live: true, scenes} : this.film;
      const room = Math.min(MOST_SCENES, Math.ceil(MOST_POSITIONS / this.film.robots) + 1);
      this.onUpdate(scenes.splice(0, scenes.length - room).length, isNew);
    }
  };
})();
