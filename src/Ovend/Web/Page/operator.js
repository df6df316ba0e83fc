// The operator's view: the list of ovens, or with ?oven=ID the work at one of them.

import { get } from './api.js';
import { connect } from './connection.js';
import { byId, h, onClick, show } from './dom.js';
import { ask, isAsking, settleMs } from './operator-questions.js';
import { deliver, isReporting, report } from './operator-reports.js';
import { hearScanner, Scans } from './operator-scans.js';
import { actionsOf, stepOf } from './operator-steps.js';
import * as views from './operator-views.js';
import { state } from './state.js';
import { loadTemperatures } from './temperature.js';

const oven = new URLSearchParams(location.search).get('oven');
const refreshMs = 30_000;

let work = null;
let scans = null;
let failure = null;
let fetched = { version: null, at: 0 };
let fetching = Promise.resolve();
let settling = null;
let isActing = false;
let sheetShows = 'present';

/** In turn, so that an older answer never replaces a newer one. */
function refresh() {
  fetching = fetching.then(async () => {
    try {
      if (oven === null) state.status = await get('status');
      else useWork(await get(`ovens/${encodeURIComponent(oven)}`));
      failure = null;
    } catch (fault) {
      failure = fault.status ? fault.message : 'This page could not be brought up to date.';
    }
    draw();
  });
  return fetching;
}

function useWork(fresh) {
  [work, state.status] = [fresh, { ovens: [fresh.oven] }];
  const key = `${stepOf(work)} ${work.oven.since} ${work.oven.batch?.id}`;
  if (scans?.key === key) return;
  scans = new Scans(oven, key);
  clearTimeout(settling);
  settling = setTimeout(() => {
    settling = null;
    draw();
  }, settleMs);
}

/** The lots that the main panel is about, and those that a scan is checked against. */
function lotsAtHand() {
  const step = stepOf(work);
  if (step === 'choose') {
    const lots = [...work.next, ...scans.lots.filter(({ id }) => !work.next.some((lot) => lot.id === id))];
    return { step, present: lots, expected: lots, isLoading: true };
  }
  const isLoading = step === 'load' || (step === 'heating' && !work.isManual);
  const present = ['empty', 'down', 'unload'].includes(step) ? [] : work.lots;
  return { step, present, expected: isLoading ? work.lots : work.next, isLoading };
}

const scanned = () => lotsAtHand().expected.filter((lot) => scans.has(lot.id));

function draw() {
  const name = localStorage.getItem('name');
  document.body.classList.toggle('is-stale', state.isLost || failure !== null);
  byId('who').hidden = !(work?.isManual && state.info?.mayRequest);
  show(byId('who'), name ? h('bdi', null, name) : 'Your name');
  const tiles = oven === null && state.status?.ovens.map((one) => views.ovenTile(one, stepOf({ oven: one })));
  show(byId('work'), failure && !state.isLost && h('p.alarm', null, failure), tiles, work && panels());
}

function panels() {
  const { step, present, expected, isLoading } = lotsAtHand();
  const { capacity } = work.oven;
  const isUnloading = step === 'unload' && !work.oven.batch && work.last;
  const field = views.scanField(scanned().length, step === 'choose' ? null : expected.length);
  const next = work.next.length > 0 && [
    views.recipe(work.next, capacity),
    !isLoading && field,
    views.lotList(work.next, isLoading ? null : scans),
    views.printButton('next'),
  ];
  return [
    views.alarmList(work),
    h(
      `section.panel.${step}`,
      { id: 'present', 'data-key': 'present' },
      views.headline(work, step),
      !isLoading && buttons(),
      views.recipe(chosenOr(present), capacity),
      isLoading && field,
      isUnloading ? views.endedLots(work.last) : views.lotList(present, isLoading ? scans : null),
      isLoading && buttons(),
      present.length > 0 && views.printButton('present'),
    ),
    step !== 'choose' &&
      h('section.panel', { id: 'next', 'data-key': 'next' }, h('header', null, h('h2', null, views.stageTitle(work.oven))), next),
    !isUnloading && views.lastBatch(work),
  ];
}

/** People who choose their own lots need the recipe of those, and not of the advice. */
const chosenOr = (lots) => (stepOf(work) === 'choose' && scans.lots.length > 0 ? scans.lots : lots);

function buttons() {
  if (!work.isManual) return h('p.quiet', null, 'Its controller reports for it.');
  if (!state.info?.mayRequest) return h('p.quiet', null, 'Sign in with a token that may operate, to report for this oven.');
  const isBusy = settling !== null || isActing || isReporting(oven);
  const button = ({ label, tone = '', isBarred, needsContact }) => {
    const disabled = Boolean(isBusy || isBarred || (needsContact && (state.isLost || failure)));
    return h(`button.big.${tone}`, { type: 'button', 'data-key': label, 'data-action': label, disabled }, label);
  };
  return h('div.buttons', { 'data-key': 'buttons' }, actionsOf(work, scanned()).map(button));
}

async function askName() {
  const field = h('input', { maxlength: 128, value: localStorage.getItem('name') });
  const body = h('label', null, 'Your name or shift, for the record', field);
  const answers = [{ label: 'That is me', tone: 'go', value: true }];
  if (await ask({ title: 'Who is working?', body, answers })) localStorage.setItem('name', field.value.trim());
  draw();
  return localStorage.getItem('name');
}

/** It reports on the oven as it was shown at the tap, whatever has been heard while a question was open. */
async function act(action, { since, batch, strayBatchId }, lastId) {
  const by = localStorage.getItem('name') || (state.info.signedInAs ? undefined : await askName());
  const status = (by || state.info?.signedInAs) && (await action.status());
  if (!status) return;
  const batchId = batch?.id ?? (status.jobs ? undefined : strayBatchId || lastId);
  await report(oven, action.label, { ...status, batchId, since, by });
  await refresh();
}

async function whileActing(task) {
  isActing = true;
  draw();
  try {
    await task();
  } finally {
    isActing = false;
    draw();
  }
}

let scanning = Promise.resolve();

/** In turn, as a scanner is quicker than the daemon's check of a lot. */
function scan(text) {
  if (!work || !text) return;
  const take = () => {
    const { step, expected, isLoading } = lotsAtHand();
    const isInside = !isLoading && work.lots.some(({ id }) => id === text);
    const whyNot = isInside ? `It is in the present batch of ${oven}.` : `It is not in the ${isLoading ? '' : 'next '}batch of ${oven}.`;
    return scans.take(text, expected, step === 'choose' ? null : whyNot);
  };
  if (isAsking()) take();
  else scanning = scanning.then(take).then(draw);
}

onClick('action', ({ action: label }) => {
  const action = actionsOf(work, scanned()).find((one) => one.label === label);
  const lastId = stepOf(work) === 'unload' ? work.last?.id : undefined;
  if (action && !isActing) whileActing(() => act(action, work.oven, lastId));
});
onClick('lot', ({ lot }) => {
  if (!scans.has(lot)) return scan(lot);
  scans.remove(lot);
  draw();
});
onClick('print', ({ print }) => {
  sheetShows = print;
  window.print();
});
window.addEventListener('beforeprint', () => {
  if (!work) return;
  const present = sheetShows === 'present' ? chosenOr(lotsAtHand().present) : [];
  const [batchId, lots] = present.length > 0 ? [work.oven.batch?.id, present] : [null, work.next];
  show(byId('sheet'), views.loadSheet(work.oven, batchId, lots));
});
byId('who').addEventListener('click', askName);
byId('work').addEventListener('submit', (event) => {
  event.preventDefault();
  scan(event.target.lot.value.trim());
  event.target.reset();
});
hearScanner(scan);

byId('all-ovens').hidden = oven === null;
byId('work').classList.toggle('tiles', oven === null);
document.title = byId('name').textContent = oven ?? 'Ovens';
connect((version) => {
  if (version === null) {
    fetched.version = null;
    return draw();
  }
  if (isReporting(oven) && !isActing) whileActing(() => deliver(oven, true).then(refresh));
  if (version === fetched.version && state.now - fetched.at < refreshMs && !failure) return loadTemperatures(draw);
  fetched = { version, at: state.now };
  refresh();
}, 'Load nothing by this page. You can still report one step, which is sent with its time when contact is back.');
