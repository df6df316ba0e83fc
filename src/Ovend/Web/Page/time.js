// Times in the plant's zone, whatever the browser's is. Instants are epoch milliseconds or ISO text.

export const minute = 60_000;
export const hour = 60 * minute;
export const day = 24 * hour;

let zone = partsIn('UTC');

/** A browser does not know the names that Windows gives its zones, and then goes by the present offset. */
export function useZone(name, offsetMinutes) {
  const offset = (offsetMinutes < 0 ? '-' : '+') + iso(Math.abs(offsetMinutes) * minute).slice(11, 16);
  for (const candidate of [name, offset]) {
    try {
      zone = partsIn(candidate);
      return;
    } catch {
      continue;
    }
  }
}

export const ms = instant => +new Date(instant);
export const iso = instant => new Date(instant).toISOString();

/** The instant at which a clock in UTC shows what the plant's shows at this one. */
export function wall(instant) {
  const part = Object.fromEntries(zone.formatToParts(ms(instant)).map(({ type, value }) => [type, +value]));
  return Date.UTC(part.year, part.month - 1, part.day, part.hour, part.minute, part.second);
}

export function fromWall(shown) {
  const guess = shown - (wall(shown) - shown);
  return shown - (wall(guess) - guess);
}

export const format = (pattern, instant) => d3.utcFormat(pattern)(wall(instant));

/** As short as is clear beside the present. */
export function when(instant, now) {
  const days = Math.floor(wall(instant) / day) - Math.floor(wall(now) / day);
  return format(days === 0 ? '%H:%M' : days > 0 && days < 7 ? '%a %H:%M' : '%-d %b %H:%M', instant);
}

export const toField = instant => format('%Y-%m-%dT%H:%M', instant);
export const fromField = text => fromWall(ms(`${text}Z`));

/** The two largest units, like 2d 4h. */
export function span(length) {
  const units = [[day, 'd'], [hour, 'h'], [minute, 'm']];
  const large = units.findIndex(([size]) => length >= size);
  if (large < 0) return `${Math.ceil(length / 1000)}s`;
  const [[size, name], [smallSize, smallName] = [Infinity]] = units.slice(large);
  const rest = Math.floor(length % size / smallSize);
  return `${Math.floor(length / size)}${name}${rest ? ` ${rest}${smallName}` : ''}`;
}

function partsIn(timeZone) {
  const numeric = ['year', 'month', 'day', 'hour', 'minute', 'second'].map(name => [name, 'numeric']);
  return new Intl.DateTimeFormat('en-US', { timeZone, hourCycle: 'h23', ...Object.fromEntries(numeric) });
}
