// The queue, a page at a time, with its search.

import { get } from './api.js';
import { certificateButton } from './certificate.js';
import { byId, h, onClick, show } from './dom.js';
import { familyTag, jobButton, lateness } from './marks.js';
import { askForRefresh, atParameter, moment } from './state.js';
import { ms, when } from './time.js';

const pageLength = 100;
const field = byId('search');
let offset = 0;

field.addEventListener('input', () => turnTo(0));
field.addEventListener('keydown', event => event.key === 'Enter' && byId('queue-list').querySelector('button')?.click());
onClick('page', ({ page }) => turnTo(+page));
onClick('search', ({ search }) => {
  field.value = search;
  turnTo(0);
});

export async function loadQueue() {
  const search = field.value.trim();
  // A search also finds the jobs that are in an oven.
  const page = await get('jobs', { at: atParameter(), search, waiting: search === '', offset, limit: pageLength });
  if (page.items.length === 0 && offset > 0) return turnTo(0);
  const mayBeFinished = search !== '' && !page.items.some(job => job.id === search);
  show(byId('queue-list'), page.total > 0 ? table(page.items) : nothing(search), mayBeFinished && finished(search));
  const last = page.offset + page.items.length;
  show(byId('pager'), page.total > pageLength && [
    h('button', { 'data-page': page.offset - pageLength, disabled: page.offset === 0, 'aria-label': 'Previous page' }, '‹'),
    h('span.quiet', null, `${page.offset + 1} to ${last} of ${page.total}`),
    h('button', { 'data-page': last, disabled: last >= page.total, 'aria-label': 'Next page' }, '›'),
  ]);
}

function turnTo(first) {
  offset = first;
  byId('queue-list').scrollTop = 0;
  askForRefresh();
}

const nothing = search => h('p.calm', null, search === '' ? 'No job is waiting' : 'No unfinished job matches.');

const finished = id => h('p.calm.actions', null,
  'A finished lot?', h('button', { 'data-open': 'job', 'data-id': id }, 'Look in the history'), certificateButton(id));

const table = jobs => h('table', null,
  h('thead', null, h('tr', null, ['Job', 'Goes in', 'Due'].map(name => h('th', { scope: 'col' }, name)))),
  h('tbody', null, jobs.map(job => h('tr', { 'data-key': job.id },
    h('td', null, h('div.chips', null, jobButton(job.id, isLate(job), job.hot), familyTag(job.family))),
    h('td', null, place(job)),
    h('td', null, job.due && h('div', null, when(job.due, moment())), h('small', null, lateness(job.latenessSeconds)))))));

const isLate = job => job.latenessSeconds === null ? job.due !== null && ms(job.due) < moment() : job.latenessSeconds > 0;

function place(job) {
  if (job.state === 'held') {
    return [h('span.state.paused', null, 'held'), h('small.quiet', null, job.holdCause === 'request' ? 'on request' : job.holdCause)];
  }
  if (job.start === null) return h('span.quiet', null, 'not planned');
  return [h('div', null, job.state === 'pending' ? when(job.start, moment()) : job.state), h('small.quiet', null, job.oven)];
}
