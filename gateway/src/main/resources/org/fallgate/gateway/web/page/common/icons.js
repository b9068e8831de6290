// Each tone has its own shape, so that colour is never the only sign.

const SVG = 'http://www.w3.org/2000/svg';
const CIRCLE = 'M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20z';

const PATHS = {
  ok: `${CIRCLE}M7.5 12.5l3 3 6-6.5`,
  warn: 'M12 3 2 20.5h20zM12 10v4.5M12 17.5v.01',
  alarm: 'M8 2h8l6 6v8l-6 6H8l-6-6V8zM12 7v6M12 17v.01',
  attended: 'M12 3a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4 21a8 7 0 0 1 16 0z',
  unknown: `${CIRCLE}M9 9.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2M12 17.5v.01`,
  note: `${CIRCLE}M12 11v6M12 7.5v.01`,
  muted: 'M3 9v6h4l5 4V5L7 9zM16 9l6 6M22 9l-6 6',
};

/** For the eye only: words always stand beside it. @param {keyof PATHS} name */
export function icon(name) {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}
