// Small pieces that several panels show.

import { h } from './dom.js';
import { moment } from './state.js';
import { span, when } from './time.js';

const hues = [250, 160, 310, 85, 205, 125, 345, 55];
const hueOfFamily = d3.scaleOrdinal(hues);

/** Makes the colours the same on every screen that shows the same families. */
export const meetFamilies = families => [...new Set(families)].sort().forEach(family => hueOfFamily(family ?? ''));

export const hueOf = family => `--hue: ${hueOfFamily(family ?? '')}`;

export const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : noun.endsWith('ch') ? 'es' : 's'}`;

export const familyTag = family => family && h('span.family', { style: hueOf(family) }, family);

/** A family that is named after the temperature says it already. */
export const degrees = ({ temperature, family }) => temperature !== null && family !== `${temperature}C` && `${temperature} °C`;

export const boardsOf = batch => batch.boards.map(({ board, count: number }) => `${number} ${board}`).join(', ');

export const jobFacts = job => [
  span(job.durationSeconds * 1000), degrees(job), count(job.size, job.board ? `${job.board} board` : 'slot'),
  job.quantity && count(job.quantity, 'piece'), job.due && `due ${when(job.due, moment())}`, job.hot && 'hot',
].filter(Boolean).join(' · ');

export const pinMark = batch => batch.pinned && h('b.pin', { role: 'img', 'aria-label': 'pinned' }, '◆ ');

export const jobMarks = (isLate, isHot) => [
  isLate && h('b.late', { role: 'img', 'aria-label': 'late' }, '▲'),
  isHot && h('b.hot', { role: 'img', 'aria-label': 'hot' }, '★'),
];

export function jobButton(id, isLate, isHot) {
  const attributes = { 'data-key': id, 'data-open': 'job', 'data-id': id, title: id };
  return h(`button.chip.${isLate ? 'is-late' : ''}`, attributes, jobMarks(isLate, isHot), h('bdi', null, id));
}

export function jobsOf(batch, most = Infinity) {
  const rest = batch.jobs.length - most;
  return h('div.chips', null,
    batch.jobs.slice(0, most).map(id => jobButton(id, batch.late.includes(id), batch.hot.includes(id))),
    rest > 0 && h('button.chip', opens(batch), `+${rest} more`));
}

/** A planned batch has no id yet, and is found by its most urgent job. */
export const opens = batch => ({ 'data-open': batch.id ? 'batch' : 'planned', 'data-id': batch.id ?? batch.jobs[0] });

export const lateness = seconds => seconds == null ? ''
  : seconds > 0 ? h('span.late', null, `${span(seconds * 1000)} late`)
  : h('span.quiet', null, seconds === 0 ? 'just in time' : `${span(-seconds * 1000)} spare`);
