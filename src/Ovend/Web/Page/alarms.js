// The alarms that stand, those that need someone at an oven first.

import { byId, h, show } from './dom.js';
import { lateness } from './marks.js';
import { requestButton } from './requests.js';
import { moment, state } from './state.js';
import { when } from './time.js';

const mostShown = 60;
const partsOfTheDaemon = ['broker', 'clock', 'database', 'planner', 'queue'];

/** It tells of a job's due time, and nothing on the floor is wrong. */
export const isWarning = alarm => alarm.code === 'cannot-be-on-time';

export function showAlarms() {
  const alarms = state.status.alarms.toSorted((one, other) => isWarning(one) - isWarning(other));
  show(byId('alarm-list'),
    alarms.slice(0, mostShown).map(alarm => isWarning(alarm) && subject(alarm.subject) ? warning(alarm) : whole(alarm)),
    alarms.length > mostShown && h('li.calm', null, `and ${alarms.length - mostShown} more`),
    alarms.length === 0 && h('li.calm', null, '✓ No alarms'));
}

const isAboutATopic = alarm => alarm.code === 'broker-refused';
const keyOf = alarm => ({ 'data-key': `${alarm.code} ${alarm.subject}` });

const whole = alarm => h(`li.alarm.${isWarning(alarm) ? 'warning' : ''}`, keyOf(alarm),
  h('p.headline', null,
    h('strong', null, `! ${alarm.code}`),
    !isAboutATopic(alarm) && subject(alarm.subject),
    h('span.quiet.facts', null, when(alarm.since, moment()))),
  h('p', null, alarm.message),
  alarm.canBeAcknowledged && requestButton('acknowledge', alarm.subject));

/** One line, with the lateness that is now expected: the alarm's own words keep the figure from when it was raised. */
const warning = alarm => h('li.alarm.warning', { ...keyOf(alarm), title: alarm.message }, h('p.headline', null,
  subject(alarm.subject),
  'cannot be on time',
  h('span.facts', null, lateness(state.status.late.find(job => job.id === alarm.subject)?.latenessSeconds))));

function subject(id) {
  const kind = state.status.ovens.some(oven => oven.id === id) ? 'oven' : partsOfTheDaemon.includes(id) ? null : 'job';
  return kind && h('button.chip', { 'data-open': kind, 'data-id': id }, h('bdi', null, id));
}
