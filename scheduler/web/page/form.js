// The canvas's keys: a field for each that has a label in their table, and the rest of an opened file.
/* global Panel, Player */
/* exported Form */
'use strict';

const Form = (() => {
  const {element} = Panel;
  const {catalogue, fields} = Player.given.live;
  const form = element('model');
  const invariants = () => [...element('invariants').querySelectorAll('input')];
  const always = () => invariants().filter(({checked}) => checked).map(({value}) => value);
  let kept = {}; // the keys that have no field

  // The server checks every value, so they are sent as they were typed.
  function values() {
    const typed = [...new FormData(form)].map(([key, value]) => [key, value.trim()]).filter(([, value]) => value);
    return {...kept, ...Object.fromEntries(typed), ...(always().length ? {always: always()} : {})};
  }

  function keptButton(key) {
    const button = Object.assign(document.createElement('button'),
        {type: 'button', textContent: `${key} \u2715`, title: `Drop ${key}: ${JSON.stringify(kept[key]).slice(0, 300)}`});
    button.addEventListener('click', () => {
      delete kept[key];
      form.dispatchEvent(new Event('change'));
    });
    return button;
  }

  // The key of a goal or an invariant is shown, and sent, only while that is chosen.
  function refresh() {
    const {summary, needs} = catalogue.algorithms[form.elements.algorithm.selectedIndex];
    Panel.say('about', summary[0].toUpperCase() + summary.slice(1) + (needs.length ? `. It needs: ${needs.join(', ')}.` : '.'));
    const chosen = [form.elements.goal.value, ...always()];
    for (const {name, owners} of fields) {
      const input = form.elements[name];
      input.parentElement.hidden = input.disabled = owners.length > 0 && !owners.some((owner) => chosen.includes(owner));
    }
    Panel.say('kept', Object.keys(kept).length ? 'From the file:' : '');
    element('kept').append(...Object.keys(kept).map(keptButton));
  }

  function textOf(value) {
    if (Array.isArray(value)) {
      return value.some(Array.isArray) ? JSON.stringify(value) : value.join(', ');
    }
    return String(value);
  }

  // A key with no field is kept, unless it is `needless`.
  function fill({always: held = [], ...keys}, needless) {
    form.reset();
    kept = {};
    invariants().forEach((box) => (box.checked = held.includes(box.value)));
    for (const [key, value] of Object.entries(keys)) {
      const input = form.elements.namedItem(key);
      if (input?.type === 'checkbox') {
        input.checked = String(value) === 'true';
      } else if (input) {
        input.value = input.type === 'text' && needless.includes(key) ? '' : textOf(value);
      } else if (!needless.includes(key)) {
        kept[key] = value;
      }
    }
    refresh();
  }

  function suitAlgorithm() {
    const {goal, reaches, lights} = catalogue.algorithms[form.elements.algorithm.selectedIndex];
    form.elements.goal.value = reaches || goal;
    form.elements.lights.value = lights || '';
  }

  for (const {name, label, blank = '', help = '', words, isSwitch} of fields) {
    const input = Object.assign(document.createElement(words ? 'select' : 'input'), {name, title: help},
        isSwitch ? {type: 'checkbox', value: 'true'} : {placeholder: blank});
    input.append(...(words || []).map((word) => new Option(word)));
    form.appendChild(document.createElement('label')).append(`${label} `, input);
  }
  for (const name of ['algorithm', 'goal', 'schedule']) {
    form.elements[name].append(...catalogue[`${name}s`].map((row) => Object.assign(new Option(row.name), {title: row.summary})));
  }
  for (const {name, summary} of catalogue.invariants) {
    Panel.add('invariants', 'label', '', name).prepend(Object.assign(document.createElement('input'), {type: 'checkbox', value: name}));
    element('invariants').lastChild.title = summary;
  }
  form.elements.algorithm.addEventListener('change', suitAlgorithm);
  form.addEventListener('change', refresh);
  form.addEventListener('submit', (event) => event.preventDefault());
  suitAlgorithm();
  refresh();

  return {fill, values};
})();
