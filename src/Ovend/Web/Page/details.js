// The panel that opens on a job, a batch or an oven: its explanation, its history, and the requests that fit it.

import { get } from './api.js';
import { certificateButton, curveOf } from './certificate.js';
import { byId, h, onClick, show } from './dom.js';
import { boardsOf, degrees, familyTag, jobButton, jobFacts, jobsOf, lateness, pinMark } from './marks.js';
import { requestButtons } from './requests.js';
import { atParameter, moment, state } from './state.js';
import { format, span, when } from './time.js';

// An explanation costs the daemon a search, so an open panel follows the changes slowly.
const followMs = 10_000;
const mostRows = 8;
const jobRequests = ({ state: its, hot }) => ({
  pending: ['hold', hot ? 'unexpedite' : 'expedite', 'cancel'],
  held: ['resume', 'requeue', 'complete', hot ? 'unexpedite' : 'expedite', 'cancel'],
  split: ['hold', 'resume', 'expedite', 'unexpedite', 'cancel'],
  completed: ['requeue'],
})[its];

const panel = byId('details');
let open = null;
let opener = null;
let following = null;

onClick('open', ({ open: kind, id }, element) => {
  opener = panel.contains(element) ? opener : element;
  open = { kind, id };
  show(panel, heading(id), h('p.calm', null, 'Working it out…'));
  panel.hidden = false;
  panel.focus();
  loadDetails();
});
onClick('shut', close);
document.addEventListener('keydown', event => event.key === 'Escape' && !document.querySelector('dialog[open]') && close());

export function followDetails() {
  following ??= open && setTimeout(loadDetails, followMs);
}

export async function loadDetails() {
  clearTimeout(following);
  following = null;
  if (!open) return;
  const asked = open = { ...open };
  const content = await (asked.kind === 'oven' ? aboutOven(asked) : aboutWork(asked))
    .catch(fault => [heading(asked.id), h('p.calm', null, fault.status ? fault.message : 'The daemon does not answer.')]);
  if (open === asked) show(panel, content);
}

function close() {
  if (!open) return;
  open = null;
  panel.hidden = true;
  opener?.focus();
}

const heading = (title, ...more) => h('header', null,
  h('h2', { id: 'details-title' }, h('bdi', null, title)), more, h('button.shut', { 'data-shut': true, 'aria-label': 'Close' }, '✕'));

const body = (...parts) => h('div.scrolls', { tabindex: 0 }, parts);

async function aboutOven({ id }) {
  const oven = state.status.ovens.find(known => known.id === id);
  return [heading(id), body(
    requestButtons([oven?.paused ? 'unpause' : 'pause', 'downtime', 'pin', ...oven?.pinned.length > 0 ? ['unpin'] : []], id),
    oven?.availableUntil && h('p', null, `No batch may end after ${when(oven.availableUntil, moment())}.`),
    oven?.downtime.length > 0 && [
      h('h3', null, 'Downtime'),
      rows(oven.downtime, ({ from, to, source }) => [`${when(from, moment())} to ${when(to, moment())}`, `set by ${source}`]),
    ],
    state.at === null && await curveOf(oven?.batch),
    await history({ oven: id }))];
}

async function aboutWork({ kind, id }) {
  const answer = await get('explanation', { id, at: atParameter() });
  const { job, batch, ifLoadedNow: cost } = answer;
  const isPlannedBatch = kind === 'planned' && batch?.state === 'planned';
  const actions = job ? jobRequests(job) : ['commanded', 'running'].includes(batch.state) && ['withdraw'];
  return [
    isPlannedBatch ? heading(`Planned for ${batch.oven}`) : heading(id, h('span.state', null, (job ?? batch).state)),
    body(
      isPlannedBatch && [batchLine(batch), h('h3', null, `Its most urgent job, ${id}`)],
      h('p.summary', null, answer.summary),
      job && h('p.quiet.chips', null, familyTag(job.family), jobFacts(job)),
      job?.parts.length > 0 && h('div.chips', null, 'Parts', job.parts.map(part => jobButton(part))),
      job?.lot && h('div.chips', null, 'Part of', jobButton(job.lot)),
      requestButtons(actions || [], id, answer.overruling),
      job?.state === 'completed' && h('div.actions', null, certificateButton(id)),
      answer.reasons.length > 0 && [h('h3', null, 'Why'), h('ul.reasons', null, answer.reasons.map(reason => h('li', null, reason)))],
      batch && !isPlannedBatch && [h('h3', null, job ? 'Its batch' : 'Its jobs'), batchLine(batch, Boolean(job))],
      state.at === null && await curveOf(batch),
      ahead(answer),
      answer.leftWaiting.length > 0 && [h('h3', null, 'Left waiting'), rows(answer.leftWaiting, kept => [jobButton(kept.job), kept.why])],
      cost && [
        h('h3', null, ['pending', 'split'].includes(job.state) ? 'If it were loaded now' : 'If it had gone first'),
        h('p', null, cost.summary),
        rows(cost.later.toSorted((one, other) => other.becomesLate - one.becomesLate).slice(0, mostRows), ({ id, after, shiftSeconds }) =>
          [jobButton(id, after.latenessSeconds > 0), `${span(shiftSeconds * 1000)} later`, lateness(after.latenessSeconds)]),
      ],
      await history({ [answer.kind]: id })),
  ];
}

const rows = (items, cells) =>
  h('table', null, h('tbody', null, items.map(item => h('tr', null, cells(item).map(cell => h('td', null, cell))))));

const batchLine = (batch, links) => h('div.batch', null,
  h('p.headline', null,
    h('span', null, pinMark(batch), `${batch.oven}, ${when(batch.start, moment())} to ${when(batch.end, moment())}`),
    familyTag(batch.family),
    h('span.quiet', null, [degrees(batch), boardsOf(batch)].filter(Boolean).join(' · ')),
    links && batch.id && h('button.link', { 'data-open': 'batch', 'data-id': batch.id }, batch.id)),
  jobsOf(batch));

const ahead = ({ ahead: batches, aheadCount }) => aheadCount > 0 && [
  h('h3', null, aheadCount > mostRows ? `The last ${mostRows} of ${aheadCount} batches ahead of it` : 'Ahead of it'),
  batches.slice(-mostRows).map(({ batch, why }) => h('div.rival', null, batchLine(batch, true), h('p.quiet', null, why))),
];

async function history(about) {
  const { items, before } = await get('history', { ...about, until: atParameter(), limit: 50 });
  const own = Object.values(about)[0];
  const nameOf = entry => entry.kind === 'alarm' ? 'alarm ' : entry.subject !== own && `${entry.kind} ${entry.subject} `;
  return [
    h('h3', null, before === null ? 'History' : `The last ${items.length} entries of its history`),
    h('div.history', null, rows(about.oven ? items.toReversed() : items, entry => [
      h('span.quiet', null, format('%-d %b %H:%M', entry.at)),
      [
        h('strong', null, nameOf(entry), entry.event),
        entry.signedInAs && [' ', h('span.state', null, 'signed in: ', h('bdi', null, entry.signedInAs))],
        entry.by && entry.by !== entry.signedInAs && ` by ${entry.by}`,
        entry.reason && `: ${entry.reason}`,
        entry.detail && h('small.quiet', null, entry.detail),
      ],
    ])),
  ];
}
