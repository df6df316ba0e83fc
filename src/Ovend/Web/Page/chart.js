// The Gantt chart. D3 gives the scale, the ticks and the gestures; the bars are buttons, so that a keyboard reaches them.

import { get } from './api.js';
import { byId, h, onClick, show } from './dom.js';
import { boardsOf, count, degrees, hueOf, jobMarks, opens, pinMark } from './marks.js';
import { askForRefresh, atParameter, moment, state } from './state.js';
import { day, format, fromWall, hour, iso, ms, wall, when } from './time.js';

const pastShare = 0.25;
const barRems = 11;
const mostLabels = 24;
const mostBoardLanes = 6;
const narrowestLabelRems = 3.2;
const soundStates = ['planned', 'commanded', 'running', 'completed'];

const plot = byId('plot');
const rem = () => parseFloat(getComputedStyle(plot).fontSize);
const zoom = d3.zoom()
  .scaleExtent([1 / 50, 200])
  .clickDistance(5)
  .filter(event => event.type === 'wheel' ? event.ctrlKey : !event.button)
  .on('zoom', drawChart)
  .on('end', askForRefresh);
let homeSpan = 2 * day;
let timeline = { ovens: [], unstaffed: [] };

d3.select(plot).call(zoom).on('dblclick.zoom', null).style('touch-action', 'pan-y');
new ResizeObserver(drawChart).observe(plot);
onClick('move', ({ move }) => {
  const [target, step] = [d3.select(plot), plot.clientWidth / 3 / d3.zoomTransform(plot).k];
  const anchor = [Math.max(0, Math.min(plot.clientWidth, scale()(moment()))), 0];
  if (move === 'home') target.call(zoom.transform, d3.zoomIdentity);
  else if (move === 'in' || move === 'out') target.call(zoom.scaleBy, move === 'in' ? 1.6 : 1 / 1.6, anchor);
  else target.call(zoom.translateBy, move === 'earlier' ? step : -step, 0);
});

/** Fetches a little more than is in view, so that a short drag uncovers no gap. */
export async function loadChart() {
  fitToBatches();
  const [from, to] = scale().domain().map(ms);
  const margin = (to - from) / 3;
  timeline = await get('timeline', { at: atParameter(), from: iso(Math.max(0, from - margin)), to: iso(to + margin) });
}

export function drawChart() {
  if (!state.status) return;
  const [x, narrowest] = [scale(), narrowestLabelRems * rem()];
  const isEmpty = timeline.ovens.every(oven => oven.batches.length === 0);
  const isInView = left => left >= 0 && left <= plot.clientWidth;
  const kinds = state.status.boards.slice(0, mostBoardLanes);
  const name = (id, selector) => h(selector, null, h('bdi', { title: id }, id));
  byId('chart').style.setProperty('--ovens', timeline.ovens.length);
  byId('legend-unstaffed').hidden = !state.status.staffing;
  show(byId('lanes'), timeline.ovens.map(oven => name(oven.id, 'div.lane')), kinds.map(kind => name(kind.id, 'div.lane.stock')));
  show(plot,
    timeline.unstaffed.map(({ from, to }) => box(from, to, x, 0)).map(place => place && h('div.unstaffed', { style: place.style })),
    ticks(x).filter(tick => isInView(x(tick))).map(tick => wall(tick) % day === 0
      ? h('div.tick.day', { style: `left: ${x(tick)}px` }, format('%a %-d %b', tick))
      : h('div.tick', { style: `left: ${x(tick)}px` }, format('%H:%M', tick))),
    isInView(x(moment())) && h('div.now', { 'data-key': 'now', style: `left: ${x(moment())}px` },
      h('span', null, state.at === null ? 'Now' : 'Then')),
    timeline.ovens.map(oven => h('div.lane', { 'data-key': oven.id, role: 'group', 'aria-label': oven.id },
      oven.downtime.map(outage => outageBox(outage, x, narrowest)),
      oven.batches.map(batch => bar(batch, x, narrowest)))),
    kinds.map(kind => h('div.lane.stock', { role: 'group', 'aria-label': `${kind.id} boards in use` }, boardSteps(kind, x))),
    (isEmpty || timeline.isCut)
      && h('p.remark', null, isEmpty ? 'No batches in this span' : 'Too many batches to draw them all. Zoom in.'));
}

function scale() {
  const from = moment() - pastShare * homeSpan;
  return d3.zoomTransform(plot).rescaleX(d3.scaleUtc([from, from + homeSpan], [0, plot.clientWidth]));
}

/** Plants differ by a hundredfold in their batches' length. The span changes seldom, and not under a reader who has moved it. */
function fitToBatches() {
  const batches = state.status.ovens.flatMap(oven => [oven.batch, oven.next]).filter(Boolean);
  const length = d3.mean(batches, batch => ms(batch.end) - ms(batch.start));
  const toTheEnd = (ms(state.status.plan?.end ?? 0) - moment()) / (1 - pastShare) * 1.15;
  const most = plot.clientWidth / (barRems * rem()) * length;
  const wanted = Math.max(hour / 4, Math.min(most, Math.max(toTheEnd, 3 * length)));
  if (d3.zoomTransform(plot) === d3.zoomIdentity && Math.abs(Math.log2(wanted / homeSpan)) > 0.6) homeSpan = wanted;
}

function ticks(x) {
  return d3.utcTicks(...x.domain().map(wall), Math.max(2, plot.clientWidth / (8 * rem()))).map(tick => fromWall(+tick));
}

/** Cut to the view, so that the label of a bar that begins outside it still shows. */
function box(from, to, x, leastWidth = 3) {
  const [left, right] = [Math.max(0, x(ms(from))), Math.min(plot.clientWidth + 8, to === null ? Infinity : x(ms(to)))];
  const width = Math.max(leastWidth, right - left);
  return right < 0 || left > plot.clientWidth ? null : { left, width, style: `left: ${left}px; width: ${width}px` };
}

function outageBox({ kind, from, to }, x, narrowest) {
  const place = box(from, to, x);
  const title = `${kind} from ${when(from, moment())}${to === null ? '' : ` to ${when(to, moment())}`}`;
  return place && h('div.outage', { style: place.style, title }, place.width > 2 * narrowest && h('span', null, kind));
}

/** A box for each stretch in which the same number is in use, as high as their share of the stock. */
function boardSteps({ id, count: stock }, x) {
  const changes = timeline.ovens.flatMap(oven => oven.batches).flatMap(({ boards, start, end }) =>
    boards.filter(use => use.board === id).flatMap(use => [[ms(start), use.count], [ms(end), -use.count]]));
  const instants = d3.sort(d3.rollup(changes, same => d3.sum(same, ([, change]) => change), ([at]) => at), ([at]) => at);
  let inUse = 0;
  return d3.pairs(instants, ([from, change], [to]) => {
    const place = (inUse += change) > 0 && box(from, to, x, 0);
    const title = `${inUse} of ${count(stock, `${id} board`)} in use`;
    return place && h(`div.in-use.${inUse >= stock ? 'all' : ''}`, { style: `${place.style}; --share: ${inUse / stock}`, title },
      place.width > 2.4 * rem() && `${inUse}/${stock}`);
  });
}

function bar(batch, x, narrowest) {
  const place = box(batch.start, batch.end, x);
  if (!place) return null;
  const hasFailed = !soundStates.includes(batch.state);
  const recipe = [batch.family, degrees(batch)].filter(Boolean);
  const label = [batch.pinned ? 'pinned' : batch.state, ...recipe, boardsOf(batch)].filter(Boolean).join(', ')
    + `, ${when(batch.start, moment())} to ${when(batch.end, moment())}, `
    + `${count(batch.jobs.length, 'job')}, ${batch.late.length} late: ${batch.jobs.slice(0, mostLabels).join(', ')}`;
  const caption = [count(batch.jobs.length, 'job'), ...recipe].join(' · ');
  const style = `${place.style}; ${hueOf(batch.family)}; --now: ${x(moment()) - place.left}px`;
  const attributes = { ...opens(batch), 'data-key': batch.id ?? batch.jobs[0], style, title: label, 'aria-label': label };
  return h(`button.bar.${hasFailed ? 'failed' : batch.state}.${batch.late.length > 0 ? 'has-late' : ''}`, attributes,
    place.width < narrowest ? [hasFailed && h('b.late', null, '✕'), pinMark(batch), jobMarks(batch.late.length > 0)] : [
      h('span.caption', null, hasFailed ? `✕ ${batch.state}` : [pinMark(batch), caption]),
      h('span.jobs', null, batch.jobs.slice(0, mostLabels).map(id =>
        h('span', null, jobMarks(batch.late.includes(id), batch.hot.includes(id)), h('bdi', null, id)))),
    ]);
}
