// Where an oven stands in its round, and what people can report there. `work` is the answer of /api/ovens/{oven}.

import { now } from './connection.js';
import { h } from './dom.js';
import { count } from './marks.js';
import { ask } from './operator-questions.js';
import { state } from './state.js';
import { fromField, iso, ms, span, toField } from './time.js';

export function stepOf({ oven, isAdvised }) {
  // A controller that has lost its link may well burn on.
  if (oven.state === 'offline' && oven.batch?.state === 'running') return 'running';
  if (oven.state === 'down' || oven.state === 'offline') return oven.batch?.state === 'running' ? 'interrupted' : 'down';
  if (oven.strayBatchId !== null) return 'stray';
  if (['done', 'aborted', 'rejected'].includes(oven.state) && oven.batch?.state !== 'commanded') return 'unload';
  if (oven.batch?.state === 'commanded') return oven.paused ? 'empty' : 'load';
  if (oven.state === 'loading') return 'heating';
  if (oven.batch) return 'running';
  if (oven.state !== 'idle') return 'unknown';
  return isAdvised ? 'choose' : 'empty';
}

/** Negative once its time is up. */
export const secondsLeft = ({ lots, oven }) => Math.max(0, ...lots.map((lot) => lot.durationSeconds)) - (oven.burn?.countedSeconds ?? 0);

/**
 * The step's buttons, the usual one first. Each `status` asks what it must, and gives the status to report, or nothing.
 * One that `needsContact` would act on a view that may be out of date.
 */
export function actionsOf(work, scanned) {
  const listed = work.oven.batch ? {} : { jobs: work.lots.map((lot) => lot.id) };
  const start = (label) => ({ label, tone: 'go', status: () => ({ state: 'running', ...listed }) });
  const done = { label: 'Done', tone: secondsLeft(work) > 0 ? '' : 'go', status: () => askDone(work) };
  const aborted = { label: 'Aborted', status: () => askAborted(work) };
  const down = { label: 'Down', tone: 'halt', status: () => askDown(work) };
  const empty = { label: 'Empty', tone: 'go', status: () => askEmpty(work) };
  const loaded = {
    label: work.hasUnseenRamp ? 'Loaded' : 'Loaded: start the time',
    tone: 'go',
    needsContact: true,
    isBarred: scanned.length === 0,
    status: () => askLoaded(work, scanned),
  };
  const hasLotsWaiting = work.isAdvised && !work.oven.batch && work.lots.length > 0;
  return {
    unknown: [empty, down],
    empty: [down],
    load: [loaded, { label: 'Cannot load', needsContact: true, status: askRejected }, down],
    choose: [loaded, down],
    heating: [start('At temperature: start the time'), work.oven.batch ? aborted : { ...empty, tone: '' }, down],
    running: [done, aborted, down],
    interrupted: [start('Running again, at temperature'), done, aborted],
    unload: [empty, down],
    stray: [empty, down],
    down: [{ ...empty, label: 'Back in service' }, hasLotsWaiting && { ...start('At temperature: start the time'), tone: '' }],
  }[stepOf(work)].filter(Boolean);
}

const ids = (lots) => h('strong', null, h('bdi', null, lots.map((lot) => lot.id).join(', ')));

async function askLoaded(work, scanned) {
  const status = { state: work.hasUnseenRamp ? 'loading' : 'running', jobs: scanned.map((lot) => lot.id) };
  const missing = work.oven.batch ? work.lots.filter((lot) => !status.jobs.includes(lot.id)) : [];
  if (missing.length === 0) return status;
  return ask({
    title: `Load only ${scanned.length} of ${count(work.lots.length, 'lot')}?`,
    body: h('p', null, 'These were not scanned, and will be held until someone has found them: ', ids(missing)),
    answers: [{ label: 'Load without them', tone: 'halt', value: status }],
  });
}

const askRejected = () =>
  ask({
    title: 'This batch cannot be loaded?',
    body: h('p', null, 'Its lots will be held until someone resumes them.'),
    answers: [{ label: 'It cannot be loaded', tone: 'halt', value: { state: 'rejected' } }],
  });

function askDone(work) {
  const left = secondsLeft(work);
  if (left <= 0) return { state: 'done' };
  return ask({
    title: `Too early: ${span(left * 1000)} left`,
    body: h('p', null, state.isLost && 'That was when contact was lost. ', 'Lots that have not had their time will be held.'),
    back: 'Let it run',
    answers: [{ label: 'Done all the same', tone: 'halt', value: { state: 'done' } }],
  });
}

async function askAborted(work) {
  const creditSeconds = Math.floor(work.oven.burn?.countedSeconds ?? 0);
  const status = await askStop(work, 'Abort this batch?', 'Its lots go back into the queue once the oven is empty.', [
    { label: 'Abort: burn again in full', tone: 'halt', value: { state: 'aborted' } },
    creditSeconds > 0 && { label: 'Abort: the time so far counts', tone: 'halt', value: { state: 'aborted', creditSeconds } },
  ]);
  if (!status?.creditSeconds || !status.at) return status;
  return { ...status, creditSeconds: Math.max(0, creditSeconds - Math.max(0, Math.ceil((now() - ms(status.at)) / 1000))) };
}

function askDown(work) {
  const effect = work.oven.batch?.state === 'running' ? 'No time counts until it runs again.' : 'It gets no batch until it is back.';
  return askStop(work, 'Is the oven down?', effect, [{ label: 'It is down', tone: 'halt', value: { state: 'down' } }]);
}

/** An oven may have stopped long before anyone noticed, and that time must not count. */
async function askStop(work, title, effect, answers) {
  const stopped = h('input', { type: 'datetime-local', max: toField(now()) });
  const reason = h('input', { maxlength: 1000, autocomplete: 'off' });
  const body = [
    h('p', null, effect),
    stepOf(work) === 'running' && h('label', null, 'When it stopped, if earlier', stopped),
    h('label', null, 'Reason', reason),
  ];
  const status = await ask({ title, body, answers: answers.filter(Boolean) });
  if (status && stopped.validity.badInput) return askStop(work, title, 'Give both the day and the time at which it stopped.', answers);
  return status && { ...status, ...(stopped.value && { at: iso(fromField(stopped.value)) }), reason: reason.value || undefined };
}

function askEmpty(work) {
  if (['unload', 'unknown'].includes(stepOf(work))) return { state: 'idle' };
  return ask({
    title: 'Is the oven empty and ready?',
    body: work.lots.length > 0 && h('p', null, 'These must not be inside: ', ids(work.lots)),
    answers: [{ label: 'It is empty', tone: 'go', value: { state: 'idle' } }],
  });
}
