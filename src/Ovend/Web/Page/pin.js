// The part of the request dialog in which a planner picks an oven's next batch, and sees what that would cost.

import { get } from './api.js';
import { h, show } from './dom.js';
import { familyTag, jobFacts } from './marks.js';
import { state } from './state.js';
import { span } from './time.js';

const mostChoices = 100;
const mostLater = 5;

/** Confirm is enabled only while the cost on show is that of the jobs that are ticked. */
export function pinFields(oven, allowConfirm) {
  const { pinned, next } = state.status.ovens.find(known => known.id === oven);
  const chosen = new Set(pinned.length > 0 ? pinned : next?.jobs);
  const search = h('input', { type: 'search', placeholder: 'Lot, family or board', 'aria-label': 'Search the pending jobs' });
  const [list, cost] = [h('div.choices', { role: 'group', 'aria-label': 'Pending jobs' }), h('div.cost', { role: 'status' })];
  const explain = fault => h('p.late', null, fault.status ? fault.message : 'The daemon does not answer.');
  let asking = null;

  async function loadChoices() {
    const text = search.value.trim();
    const rows = await get('jobs', { search: text || 'pending', waiting: true, limit: mostChoices })
      .then(({ items }) => items.filter(job => job.state === 'pending')
        .toSorted((one, other) => chosen.has(other.id) - chosen.has(one.id)).map(job => choice(job, chosen.has(job.id))), explain);
    if (text === search.value.trim()) list.replaceChildren(...[rows].flat());
  }

  // A cost takes the daemon two searches, so one that is no longer wanted is called off.
  async function loadCost() {
    asking?.abort();
    asking = new AbortController();
    const { signal } = asking;
    allowConfirm(false);
    show(cost, chosen.size === 0 ? 'Tick the jobs of the batch.' : 'Working out the cost…');
    if (chosen.size === 0) return;
    const answer = await get('pin-cost', { oven, job: [...chosen] }, { signal }).catch(fault => ({ fault }));
    if (signal.aborted || !cost.isConnected) return;
    show(cost, h('strong', null, [...chosen].join(', ')), answer.fault ? explain(answer.fault) : describe(answer));
    allowConfirm(Boolean(answer.allowed));
  }

  search.addEventListener('input', loadChoices);
  search.addEventListener('keydown', event => event.key === 'Enter' && event.preventDefault());
  list.addEventListener('change', ({ target }) => {
    chosen[target.checked ? 'add' : 'delete'](target.value);
    loadCost();
  });
  loadChoices();
  loadCost();
  return { elements: [search, list, cost], values: () => ({ jobs: [...chosen] }) };
}

const choice = (job, checked) => h('label', null,
  h('input', { type: 'checkbox', value: job.id, checked }), h('strong', null, h('bdi', null, job.id)), familyTag(job.family),
  h('small.quiet', null, jobFacts(job)));

function describe({ allowed, summary, later }) {
  const newlyLate = later.filter(job => job.becomesLate).slice(0, mostLater);
  return [
    h(`p.${allowed ? '' : 'late'}`, null, summary),
    newlyLate.length > 0 && h('p.late', null, newlyLate.map(job => `${job.id} ${span(job.after.latenessSeconds * 1000)} late`).join(', ')),
  ];
}
