// The stock of each kind of board, and how much of it is in the ovens.

import { byId, h, show } from './dom.js';
import { requestButton } from './requests.js';
import { moment, state } from './state.js';
import { when } from './time.js';

export function showBoards() {
  const { boards } = state.status;
  byId('boards').hidden = boards.length === 0;
  show(byId('board-list'), boards.map(({ id, count, inUse, nextReturn }) => h('li', { 'data-key': id },
    h('button.link', { 'data-search': id, title: id }, id),
    h('div.progress', { style: `--hue: 250; --done: ${Math.min(1, inUse / count || 0).toFixed(3)}` }),
    h(`span.${inUse >= count ? 'hot' : 'quiet'}`, { title: nextReturn && `The next come back ${when(nextReturn, moment())}` },
      `${inUse} of ${count} in use`),
    requestButton('boards', id, 'Stock') || h('span'))));
}
