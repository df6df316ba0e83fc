// The way to the daemon, and the token for it.

const silenceMs = 10_000;
const patienceMs = 30_000;
const retryMs = 1000;

export class Refused extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// One that allows requests ends with its tab. One that only reads stays, so that a wall screen comes back after a power cut.
const token = () => sessionStorage.getItem('token') ?? localStorage.getItem('token');

export function useToken(text, { lasts = false } = {}) {
  sessionStorage.removeItem('token');
  if (text) (lasts ? localStorage : sessionStorage).setItem('token', text);
}

/** Gives up the token in use. A read token that was kept beneath one for requests then holds again. */
export function dropToken() {
  (sessionStorage.getItem('token') ? sessionStorage : localStorage).removeItem('token');
}

export const get = async (route, values, options) => (await ask(route, values, options)).json();
export const getFile = async (route, values) => (await ask(route, values)).blob();

function ask(route, values = {}, options = {}) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value].flat().map(one => [name, one]));
  const query = new URLSearchParams(pairs.filter(([, value]) => value != null && value !== ''));
  return call(`${route}?${query}`, options);
}

export async function post(route, body, options) {
  return (await call(route, { method: 'POST', body: JSON.stringify(body), ...options })).json();
}

/** Hears the daemon for as long as the page is open. A hidden tab lets go, as a browser has few connections for each host. */
export async function listen({ onConnected, onBeat, onLost }) {
  let link;
  document.addEventListener('visibilitychange', () => document.hidden && link?.abort());
  for (;;) {
    link = new AbortController();
    let watchdog;
    const feed = () => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => link.abort(), silenceMs);
    };
    try {
      feed();
      const response = await call('events', { signal: link.signal });
      await onConnected();
      for await (const line of lines(response.body)) {
        feed();
        if (line.startsWith('data:')) onBeat(JSON.parse(line.slice('data:'.length)));
      }
      onLost();
    } catch (fault) {
      if (!document.hidden) onLost(fault);
    }
    clearTimeout(watchdog);
    link.abort();
    await new Promise(resume => document.hidden
      ? document.addEventListener('visibilitychange', resume, { once: true })
      : setTimeout(resume, retryMs));
  }
}

async function call(route, options) {
  const headers = { 'Content-Type': 'application/json', ...token() && { Authorization: `Bearer ${token()}` } };
  const response = await fetch(`api/${route}`, { headers, signal: AbortSignal.timeout(patienceMs), ...options });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Refused(response.status, answer.error ?? answer.reason ?? `The daemon answered with status ${response.status}.`);
}

async function* lines(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let part; !(part = await reader.read()).done;) {
    const whole = (rest + part.value).split('\n');
    rest = whole.pop();
    yield* whole;
  }
}
