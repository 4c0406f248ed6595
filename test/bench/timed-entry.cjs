// Takes the place of the installed entry, and writes down how long the real one takes to load and activate.
const { writeFileSync } = require('node:fs');

const loadStart = performance.now();
const { activate } = require('./untimed.js');
const loadMs = performance.now() - loadStart;

exports.activate = (context) => {
  const start = performance.now();
  activate(context);
  const ms = loadMs + performance.now() - start;
  setTimeout(() => writeFileSync(`${__dirname}/own-ms`, String(ms)));
};
