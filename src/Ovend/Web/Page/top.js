// The bar at the top: the counts, the clock, and the banner that says when the page is not the live truth.

import { isWarning } from './alarms.js';
import { byId, h, show } from './dom.js';
import { moment, state } from './state.js';
import { format, span, when } from './time.js';

export function showCounts() {
  const { jobs, alarms, plan, staffing } = state.status;
  const figure = (number, name, { search, tone } = {}) => h(
    `${search === undefined ? 'a' : 'button'}.figure.${number > 0 ? tone ?? '' : 'zero'}`,
    search === undefined ? { href: '#alarms' } : { 'data-search': search },
    h('strong', null, number), ' ', name);
  show(byId('counts'),
    figure(jobs.inOvens, 'in ovens', { search: 'running' }),
    figure(jobs.pending, 'pending', { search: '' }),
    figure(jobs.held, 'held', { search: 'held', tone: 'warning' }),
    figure(jobs.late, 'late', { search: 'late', tone: 'bad' }),
    figure(alarms.length, alarms.length === 1 ? 'alarm' : 'alarms', { tone: alarms.every(isWarning) ? 'warning' : 'urgent' }));
  show(byId('staffing'), staffing?.until && `${staffing.isStaffed ? 'Staffed' : 'Nobody here'} until ${when(staffing.until, moment())}`);
  show(byId('plan'), plan && [
    `Plan ${plan.planId} of ${when(plan.createdAt, moment())}`,
    jobs.pending > 0 && `, ${plan.objective}${plan.objective.includes(' ') ? ' =' : ''} ${value(plan)}`,
  ]);
}

/** @param problem What is wrong, as { title, text }, or null. */
export function showCondition(problem) {
  const isPast = state.at !== null;
  const [tone, word] = state.isLost ? ['lost', 'Not live'] : isPast ? ['past', 'Past'] : problem ? ['lost', 'Trouble'] : ['live', 'Live'];
  const banner = problem
    ?? (isPast && { title: `As it stood on ${format('%A %-d %B %Y, %H:%M', state.at)}.`, text: 'Press Live to return to the present.' });
  document.body.dataset.condition = state.isLost ? 'lost' : problem ? 'trouble' : tone;
  document.title = `${problem ? '(!) ' : ''}${state.info?.name ?? 'ovend'}`;
  show(byId('name'), state.info?.name ?? 'ovend');
  show(byId('banner'), banner && [h('strong', null, banner.title), ' ', banner.text]);
  show(byId('clock'),
    h(`span.link-state.${tone}`, null, word),
    state.info && state.now > 0 && [
      h('strong', null, format('%H:%M', moment())),
      h('span.quiet', { title: state.info.timeZone }, format('%a %-d %b', moment())),
    ]);
}

const value = ({ valueIsTime, value: number }) => valueIsTime ? `${number < 0 ? '−' : ''}${span(Math.abs(number) * 1000)}` : number;
