// Holds each declaration of a style sheet against the CSS grammar.
/* eslint-env node, es6 */
'use strict';

const css = require('css-tree');
const fs = require('fs');

const file = process.argv[2];

function complain(line, message) {
  console.error(`${file}:${line}: ${message}`);
  process.exitCode = 1;
}

const sheet = css.parse(fs.readFileSync(file, 'utf8'), {
  positions: true,
  onParseError: (error) => complain(error.line, error.message),
});
css.walk(sheet, (node) => {
  // What a variable holds is not known until the page runs.
  if (node.type === 'Declaration' && !node.property.startsWith('--')) {
    const value = css.generate(node.value).includes('var(') ? 'inherit' : node.value;
    const error = css.lexer.matchProperty(node.property, value).error;
    if (error) {
      complain(node.loc.start.line, error.message);
    }
  }
});
