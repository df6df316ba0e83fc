// What the operator's view and the load sheet show. `work` is the answer of /api/ovens/{oven}.

import { certificateButton } from './certificate.js';
import { h } from './dom.js';
import { count, degrees, jobFacts } from './marks.js';
import { secondsLeft } from './operator-steps.js';
import { state } from './state.js';
import { temperatureOf } from './temperature.js';
import { format, ms, span, when } from './time.js';

const titles = {
  unknown: 'Is it empty?',
  empty: 'Empty',
  load: 'Load now',
  choose: 'Scan what you load',
  heating: 'Heating up',
  running: 'Running',
  interrupted: 'Down, with lots inside',
  unload: 'Unload',
  stray: 'Withdrawn or unknown batch',
  down: 'Down',
};

const lotStates = { pending: 'Still to be burnt.', commanded: 'Still to be burnt.', running: 'In an oven again.', completed: 'Completed.' };

export function ovenTile(oven, step) {
  const attributes = { 'data-key': oven.id, href: `?${new URLSearchParams({ oven: oven.id })}` };
  const end = step === 'running' && `until ${when(oven.batch.end, state.now)}`;
  const title = step === 'unknown' ? 'No status yet' : titles[step];
  return h(`a.panel.tile.${step}`, attributes, h('h2', null, h('bdi', null, oven.id)), h('p', null, title, ' ', end));
}

export function headline(work, step) {
  const { oven } = work;
  const left = secondsLeft(work);
  const running = left > 0 ? `${span(Math.ceil(left) * 1000)} left` : 'Time is up';
  const title = step === 'running' ? running : (!work.isManual && { unknown: 'No status yet', heating: 'Loading' }[step]) || titles[step];
  return h(
    'header',
    null,
    h('h2', null, title),
    oven.batch && h('span.quiet', null, `Batch ${oven.batch.id}`),
    h('p', null, remark(work, step, left)),
    temperatureOf(oven),
  );
}

function remark({ oven, isManual, mostSeconds }, step, left) {
  const downtime = oven.downtime.find(({ from }) => ms(from) <= state.now);
  const since = `Since ${when(oven.since, state.now)}.`;
  if (oven.state === 'offline') return `Its controller is offline. ${since}`;
  if (step === 'running') {
    const spare = mostSeconds === null ? null : mostSeconds - (oven.burn?.countedSeconds ?? 0);
    const limit = spare > 0 ? `It must come out within ${span(spare * 1000)}.` : 'It is past its limit: take it out now.';
    return [left > 0 && `Ends ${when(state.now + left * 1000, state.now)}. `, spare !== null && h('b.late', null, limit)];
  }
  if (step === 'interrupted') return `${since} No time counts. ${left > 0 ? `${span(left * 1000)} left.` : 'It has had its time.'}`;
  if (step === 'heating') return isManual && 'No time counts yet. Start it when the oven is at temperature.';
  if (step === 'stray') return 'Find out what is inside. The oven gets no batch until it is empty.';
  if (step === 'unknown') return isManual && 'It gets its first batch once you have said so.';
  if (step === 'unload')
    return { done: 'The batch is done.', aborted: 'The batch was aborted.' }[oven.state] ?? 'The batch was not loaded.';
  if (oven.paused) return 'It is paused. Load nothing.';
  if (downtime) return `Downtime until ${when(downtime.to, state.now)}.`;
  return step === 'choose'
    ? oven.next && `The list begins with the advice for ${when(oven.next.start, state.now)}.`
    : step !== 'load' && since;
}

/** Set-point, time, slots and boards, as [name, value]. */
function recipeOf(lots, capacity) {
  const each = (read) => [...new Set(lots.map(read).filter(Boolean))].join(', ');
  const slots = (some) => some.reduce((sum, lot) => sum + lot.size, 0);
  return [
    ['Set-point', each((lot) => lot.temperature !== null && `${lot.temperature} °C`)],
    ['Recipe', each((lot) => (degrees(lot) !== false || lot.temperature === null ? lot.family : null))],
    ['Time', exactly(Math.max(...lots.map((lot) => lot.durationSeconds)))],
    ['Slots', `${slots(lots)} of ${capacity}`],
    ['Boards', each(({ board }) => board && `${slots(lots.filter((lot) => lot.board === board))} × ${board}`)],
  ].filter(([, value]) => value);
}

/** As a timer is set: in hours, and with nothing rounded away. */
function exactly(seconds) {
  const whole = Math.ceil(seconds);
  const parts = { h: Math.floor(whole / 3600), min: Math.floor(whole / 60) % 60, s: whole % 60 };
  return Object.entries(parts)
    .flatMap(([unit, number]) => (number > 0 ? [`${number} ${unit}`] : []))
    .join(' ');
}

const terms = (pairs) =>
  h(
    'dl.recipe',
    null,
    pairs.map(([name, value]) => h('div', null, h('dt', null, name), h('dd', null, value))),
  );

export const recipe = (lots, capacity) => lots.length > 0 && terms(recipeOf(lots, capacity));

const lotName = (lot, note) => h('span.about', null, h('bdi', null, lot.id), h('small', null, note));

/** @param scans Null where there is nothing to check. */
export function lotList(lots, scans) {
  const row = (lot) => {
    const name = lotName(lot, [jobFacts(lot), lot.release && ms(lot.release) > state.now && ' · not released yet']);
    if (!scans) return h('div.lot', { 'data-key': lot.id }, name);
    const isScanned = scans.has(lot.id);
    const attributes = { type: 'button', role: 'checkbox', 'aria-checked': `${isScanned}`, 'data-key': lot.id, 'data-lot': lot.id };
    return h('button.lot', attributes, h('span.tick', { 'aria-hidden': 'true' }, isScanned && '✓'), name);
  };
  return h('div.lots', { 'data-key': 'lots' }, lots.map(row));
}

export const scanField = (scanned, total) =>
  h(
    'form.scan',
    null,
    h('input', { name: 'lot', placeholder: 'Scan, tap or type', 'aria-label': 'Lot', autocomplete: 'off', autocapitalize: 'off' }),
    h('strong', null, total === null ? count(scanned, 'lot') : `${scanned} of ${total}`),
  );

export const printButton = (which) => h('button.print', { type: 'button', 'data-print': which }, 'Print the load sheet');

export function stageTitle({ next }) {
  if (!next) return 'Nothing to stage';
  return ms(next.start) <= state.now + 1000 ? 'Stage now' : `Stage for ${when(next.start, state.now)}`;
}

export function endedLots({ lots }) {
  const result = (lot) =>
    lot.state === 'held' ? h('b.late', null, `Held: ${lot.holdCause}. Do not ship it.`) : (lotStates[lot.state] ?? lot.state);
  const row = (lot) =>
    h('div.lot', { 'data-key': lot.id }, lotName(lot, result(lot)), lot.state === 'completed' && certificateButton(lot.id));
  return h('div.lots', { 'data-key': 'lots' }, lots.map(row));
}

export function lastBatch({ last }) {
  const header = last && h('header', null, h('h2', null, 'Last batch'), h('span.quiet', null, `${last.id}, ${last.state}`));
  return last && h('section.panel', { id: 'last', 'data-key': 'last' }, header, endedLots(last));
}

export const alarmList = ({ alarms }) =>
  alarms
    .filter((alarm) => alarm.code !== 'cannot-be-on-time')
    .map((alarm) => h('p.alarm', { 'data-key': `${alarm.code} ${alarm.subject}` }, h('strong', null, alarm.code), alarm.message));

/** It has no barcodes, so that it is always the lot that is scanned, and never the paper. */
export function loadSheet(oven, batchId, lots) {
  const row = (tag, cells) =>
    h(
      'tr',
      null,
      cells.map((cell) => h(tag, null, cell)),
    );
  const day = (instant) => instant && format('%-d %b %Y %H:%M', instant);
  const cells = (lot) => ['☐', h('bdi', null, lot.id), lot.quantity, lot.size, lot.board, exactly(lot.durationSeconds), day(lot.due), '☐'];
  const blank = (name) => row('td', [name, '', '']);
  return [
    h('h1', null, 'Load sheet: ', h('bdi', null, oven.id)),
    h('p', null, batchId ? `Batch ${batchId}. ` : 'Planned, and may still change. ', `Printed ${day(state.now)}, ${state.info.timeZone}.`),
    recipe(lots, oven.capacity),
    h(
      'table',
      null,
      h('thead', null, row('th', ['In', 'Lot', 'Pieces', 'Slots', 'Board', 'Needs', 'Due', 'Out'])),
      h(
        'tbody',
        null,
        lots.map((lot) => row('td', cells(lot))),
      ),
    ),
    h('table.signatures', null, row('th', ['', 'Date and time', 'Name']), ['Loaded', 'At temperature', 'Done', 'Unloaded'].map(blank)),
  ];
}
