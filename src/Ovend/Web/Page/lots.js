// Takes one lot or a file of them, shows what it would change, and sends it once that is confirmed.

import { get } from './api.js';
import { connect } from './connection.js';
import { byId, h, onClick, show } from './dom.js';
import { count } from './marks.js';
import { state } from './state.js';

const patienceMs = 180_000;
const results = { rejected: 'rejected', updated: 'changed', accepted: 'new', duplicate: 'unchanged' };
const fieldNames = {
  id: 'Lot',
  size: 'Slots',
  family: 'Recipe',
  maxDuration: 'Longest duration',
  quantity: 'Pieces',
  temperature: 'Set-point',
  durationUnit: 'Unit of the duration',
  maxDurationUnit: 'Unit of the longest duration',
};
const options = byId('options');

/** { name, body, isFile }. The bytes are kept, so that what is confirmed is what was previewed. */
let source = null;
/** The heading that the user chose for a field; empty for none. */
let choices = {};
let view = null;
let [isBusy, isTaken, notice, calls] = [false, false, null, 0];

const nameOf = (field) => fieldNames[field] ?? field[0].toUpperCase() + field.slice(1);

function open(name, body, isFile) {
  [source, choices, view] = [{ name, body, isFile }, {}, null];
  options.reset();
  return preview();
}

function send(confirm) {
  const column = Object.entries(choices).map(([field, heading]) => `${field}=${heading}`);
  const chosen = [...options.elements].map(({ name, value }) => [name, value]);
  const query = { name: source.name, column, ...Object.fromEntries(chosen), confirm };
  return get('lots', query, { method: 'POST', body: source.body, signal: AbortSignal.timeout(patienceMs) });
}

async function preview(remark = null) {
  const call = ++calls;
  [isBusy, isTaken, notice] = [true, false, remark];
  draw();
  const answer = await send().catch((fault) => ({
    columns: view?.columns ?? [],
    fields: view?.fields,
    error: fault.status ? fault.message : 'The daemon does not answer. Nothing was changed; try again.',
  }));
  if (call !== calls) return;
  [view, isBusy] = [answer, false];
  const problems = [view.error, ...(view.lots ?? []).map((lot) => lot.reason)].join();
  byId('more').open ||= [...options.elements].some(({ name }) => problems.includes(`--${name}`));
  draw();
  if (!source.isFile) byId('preview').scrollIntoView({ block: 'nearest' });
}

async function confirm() {
  [isBusy, notice] = [true, null];
  draw();
  try {
    [view, isTaken] = [await send(view.confirm), true];
    if (!source.isFile && !view.counts.rejected) byId('one').reset();
  } catch (fault) {
    if (fault.status === 409) return preview(fault.message);
    notice = fault.status < 500 ? fault.message : 'The daemon did not answer, and may have the lots. Confirm again: none is added twice.';
  }
  isBusy = false;
  draw();
}

/** The daemon's messages name the options of ovend submit, for which this page has fields. */
function reworded(message) {
  const fieldFor = (option, name) => (options.elements[name] ? `“${options.elements[name].previousElementSibling.textContent}”` : option);
  return message
    .replace(/; --column \w+=HEADING names another$/, '')
    .replace(/(--column (\w+)=HEADING ?)+(or Input:Columns)?/g, '“Columns” ')
    .replace(/--column (\w+)=/g, (_, field) => `“${nameOf(field)}” to the column `)
    .replace(/(?<=^|\s)--([a-z-]+)/g, fieldFor);
}

function draw() {
  byId('sources').disabled = !state.info?.mayRequest || isBusy;
  byId('reading').hidden = !source?.isFile || isTaken;
  byId('reading').disabled = isBusy;
  byId('preview').hidden = !source;
  if (!source) return;
  show(byId('columns'), view?.columns.map(columnField));
  for (const [index, select] of [...byId('columns').querySelectorAll('select')].entries()) select.value = view.columns[index].field ?? '';
  show(
    byId('preview'),
    h('h2', null, isTaken ? 'Sent' : 'What would change', source.isFile && [': ', h('bdi', null, source.name)]),
    notice && h('p.alarm', null, notice),
    view?.error && h('p.alarm', null, reworded(view.error)),
    view?.warnings?.map((warning) => h('p.alarm.warning', null, reworded(warning.replace(`${source.name}: `, '')))),
    view ? !view.error && [summary(), table()] : h('p.quiet', null, 'Reading…'),
  );
}

const columnField = ({ heading }) =>
  h(
    'label',
    { 'data-key': heading },
    h('bdi', null, heading),
    h(
      'select',
      { 'data-heading': heading },
      h('option', { value: '' }, 'not used'),
      view.fields.map((field) => h('option', { value: field }, nameOf(field))),
    ),
  );

function summary() {
  const counts = Object.entries(results).flatMap(([result, word]) => (view.counts[result] ? [`${view.counts[result]} ${word}`] : []));
  const total = Object.values(view.counts).reduce((sum, number) => sum + number);
  const next = view.confirm
    ? h('button.primary', { type: 'button', 'data-confirm': true, disabled: isBusy }, isBusy ? 'Wait…' : 'Confirm')
    : h('span.quiet', null, 'There is nothing to send.');
  return h(
    'div.actions',
    { 'data-key': 'summary' },
    h('p.summary', null, `${count(total, 'lot')}: ${counts.join(', ')}`, total > view.lots.length && ` (${view.lots.length} shown)`),
    isTaken ? h('a', { href: 'operator.html' }, 'Go to the ovens') : next,
  );
}

function table() {
  const isShown = (field) => view.lots.some(({ values, was }) => field in was || !['', 'no', undefined].includes(values[field]));
  const fields = view.fields.filter(isShown);
  const cell = ({ values, was }, field) =>
    field in was ? h('td.changed', null, h('s', null, was[field] || 'none'), ' ', values[field] || 'none') : h('td', null, values[field]);
  const row = (lot) =>
    h(
      `tr.${lot.result}`,
      null,
      source.isFile && h('td.quiet', null, lot.place),
      h('td', null, h('bdi', null, lot.id)),
      h('td.result', null, results[lot.result], lot.parts > 0 && `, in ${lot.parts} parts`),
      lot.reason ? h('td.reason', { colspan: fields.length || 1 }, reworded(lot.reason)) : fields.map((field) => cell(lot, field)),
    );
  const headings = [source.isFile && 'Place', 'Lot', 'Result', ...fields.map(nameOf)].filter(Boolean);
  const head = h(
    'thead',
    null,
    h(
      'tr',
      null,
      headings.map((heading) => h('th', null, heading)),
    ),
  );
  return h('div.scrolls', { tabindex: 0 }, h('table', null, head, h('tbody', null, view.lots.map(row))));
}

async function openFile(file) {
  if (file && !byId('sources').disabled) await open(file.name, await file.arrayBuffer(), true);
}

// Else the same file, once mended, could not be chosen again.
byId('file').addEventListener('click', (event) => {
  event.target.value = '';
});
byId('file').addEventListener('change', (event) => openFile(event.target.files[0]));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  byId('file').files = event.dataTransfer.files;
  openFile(event.dataTransfer.files[0]);
});
byId('one').addEventListener('submit', (event) => {
  event.preventDefault();
  const given = [...new FormData(event.target)].filter(([, value]) => value.trim());
  open('lot.json', JSON.stringify([Object.fromEntries(given)]), false);
});

// A lot that was edited after its preview must not be confirmed as it was before.
byId('one').addEventListener('input', () => {
  if (!source?.isFile) source = null;
  draw();
});
byId('columns').addEventListener('change', ({ target }) => {
  const { heading } = target.dataset;
  const { field } = view.columns.find((column) => column.heading === heading);
  choices = Object.fromEntries(Object.entries(choices).filter(([, chosen]) => chosen !== heading));
  choices[target.value || field] = target.value && heading;
  preview();
});
options.addEventListener('change', () => preview());
options.addEventListener('submit', (event) => event.preventDefault());
onClick('confirm', () => isBusy || confirm());
connect((version) => version === null && draw(), 'No lot can be added until it is back.');
