// A card for each oven: what is inside, and what to stage next.

import { byId, h, show } from './dom.js';
import { boardsOf, degrees, familyTag, hueOf, jobsOf, pinMark } from './marks.js';
import { requestButton } from './requests.js';
import { moment, state } from './state.js';
import { temperatureOf } from './temperature.js';
import { ms, span, when } from './time.js';

const mostChips = 12;
const withoutBatch = { idle: 'Empty', unknown: 'No status', down: 'Out of use', offline: 'Out of use', rejected: 'Not ready' };
const stateNames = { unknown: 'not heard yet', done: 'unload', aborted: 'aborted: unload', rejected: 'refused batch' };

export function showOvens() {
  const alarmed = new Set(state.status.alarms.map(alarm => alarm.subject));
  show(byId('ovens'), state.status.ovens.map(oven => h('article.panel.oven', { 'data-key': oven.id },
    h('header', null,
      h('h2', null, h('button.link', { 'data-open': 'oven', 'data-id': oven.id }, oven.id)),
      (alarmed.has(oven.id) || alarmed.has(oven.batch?.id)) && h('span.state.down', null, '! alarm'),
      oven.paused && h('span.state.paused', null, 'paused'),
      h(`span.state.${oven.state}`, null, stateNames[oven.state] ?? oven.state)),
    inside(oven, moment()),
    next(oven, moment()))));
}

function inside(oven, now) {
  const { batch, capacity, downtime, strayBatchId, since, until, state: said } = oven;
  if (!batch) {
    const window = downtime.find(({ from }) => ms(from) <= now);
    const headline = strayBatchId !== null ? 'Unknown or withdrawn batch'
      : until ? `Back ${when(until, now)}`
      : window && said in withoutBatch ? `Downtime until ${when(window.to, now)}`
      : withoutBatch[said] ?? 'To be unloaded';
    return h('div.inside', null,
      h('p.headline', null, h('strong.quiet', null, headline), !window && h('span.quiet', null, `since ${when(since, now)}`)),
      temperatureOf(oven));
  }
  const [start, end] = [ms(batch.start), ms(batch.end)];
  const done = Math.min(1, Math.max(0, (now - start) / (end - start) || 0));
  const isDue = end <= Math.max(now, ms(state.status.at));
  return h(`div.inside.${batch.state}`, null,
    h('p.headline', null,
      h('strong', null, batch.state === 'commanded' ? 'Load now' : isDue ? 'Due to end' : `${span(end - now)} left`),
      h('span.quiet', null, batch.state === 'commanded' ? 'not confirmed yet' : !isDue && `ends ${when(end, now)}`)),
    h('div.gauge', null, h('div.progress', { style: `${hueOf(batch.family)}; --done: ${done.toFixed(3)}` }), facts(batch, capacity)),
    temperatureOf(oven),
    jobsOf(batch, mostChips));
}

function next({ id, next: batch, capacity, pinned, waitingFor }, now) {
  const pins = h('div.actions', null,
    state.status.jobs.pending > 0 && requestButton('pin', id, 'Choose…'), pinned.length > 0 && requestButton('unpin', id));
  if (!batch) return h('div.next', null, h('p.headline.quiet', null, 'Nothing to stage'), pins);
  return h('div.next', null,
    h('p.headline', null,
      h('strong', null, pinMark(batch), ms(batch.start) <= now + 1000 ? 'Stage now' : `Stage for ${when(batch.start, now)}`),
      facts(batch, capacity)),
    jobsOf(batch, mostChips),
    batch.boards.length > 0 && h('p.quiet.note', null, `Boards: ${boardsOf(batch)}`),
    waitingFor.length > 0 && h('p.quiet.note', null, `Not released yet: ${waitingFor.join(', ')}`),
    pins);
}

const facts = (batch, capacity) =>
  h('span.facts', null, familyTag(batch.family), degrees(batch), h('span.quiet', null, `${batch.slots}/${capacity} slots`));
