// uPlot in the page's colours, following its box's size, the light or dark scheme, and the printer.

import { h } from '../common/dom.js';
import uPlot from './uplot.js';

/**
 * A labelled line across a chart, at a value of x or of y.
 * @typedef {{x?: number, y?: number, label: string, dash?: number[]}} Mark
 */

const FONT_PX = 13;
const ROW_PX = 18;
const FAMILY = 'system-ui, sans-serif';

/** @param {string} name of a CSS variable @returns {() => string} */
export const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(name);

export const bars = uPlot.paths.bars;

/** @param {object} more uPlot's options for an axis */
function axis(more) {
  const line = { stroke: colour('--line'), width: 1 };
  return {
    stroke: colour('--muted'),
    font: `${FONT_PX}px ${FAMILY}`,
    grid: line,
    ticks: line,
    ...more,
  };
}

/** Labels take turns in height and side, above the plot, so that close ones do not collide. */
function upright(plot, { x, label }, turn, width) {
  const { bbox, ctx } = plot;
  const gap = 4 * devicePixelRatio;
  const at = plot.valToPos(x, 'x', true);
  const top = bbox.top - (label ? (1 + (turn % 2)) * ROW_PX * devicePixelRatio : 0);
  const left = turn === 0 ? at - width - gap : at + gap;
  return {
    line: [at, top, at, bbox.top + bbox.height],
    place: [Math.max(0, Math.min(left, ctx.canvas.width - width)), top],
  };
}

/** Labels take turns along the line, so that close ones do not collide. */
function level(plot, { y }, turn, width) {
  const { left, width: across } = plot.bbox;
  const at = plot.valToPos(y, 'y', true);
  return {
    line: [left, at, left + across, at],
    place: [left + [0, 1, 0.33, 0.67][turn % 4] * (across - width), at - ROW_PX * devicePixelRatio],
  };
}

/** @param {uPlot} plot @param {Mark[]} marks */
function drawMarks(plot, marks) {
  const { ctx } = plot;
  const px = devicePixelRatio;
  ctx.save();
  ctx.font = `600 ${FONT_PX * px}px ${FAMILY}`;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  ctx.lineJoin = 'round';
  ctx.strokeStyle = ctx.fillStyle = colour('--ink')();
  ctx.lineWidth = 1.5 * px;
  const places = marks.map((mark, turn) => {
    const width = ctx.measureText(mark.label).width;
    const { line, place } = ('x' in mark ? upright : level)(plot, mark, turn, width);
    ctx.setLineDash((mark.dash ?? []).map((length) => length * px));
    ctx.beginPath();
    ctx.moveTo(line[0], line[1]);
    ctx.lineTo(line[2], line[3]);
    ctx.stroke();
    return place;
  });
  ctx.setLineDash([]);
  ctx.strokeStyle = colour('--surface')();
  ctx.lineWidth = 5 * px;
  marks.forEach(({ label }, turn) => {
    ctx.strokeText(label, ...places[turn]);
    ctx.fillText(label, ...places[turn]);
  });
  ctx.restore();
}

export class Chart {
  /** To a screen reader the chart is one image, with the description given to show. */
  element = h('div', { class: 'chart', role: 'img' });

  #plot;

  /** @type {Mark[]} */
  #marks = [];

  /**
   * @param {object} options uPlot's, with x and y for its two axes
   * @param {AbortSignal} signal ends the chart
   */
  constructor({ height, x = {}, y = {}, series, hooks = {}, ...more }, signal) {
    const options = {
      width: 300,
      height,
      legend: { show: false },
      cursor: { show: false },
      axes: [axis({ size: 32, ...x }), axis({ size: 48, ...y })],
      series: [{}, ...series.map((each) => ({ width: 2, points: { show: false }, ...each }))],
      hooks: { ...hooks, draw: [...(hooks.draw ?? []), (plot) => drawMarks(plot, this.#marks)] },
      ...more,
    };
    this.#plot = new uPlot(options, [[], ...series.map(() => [])], this.element);
    const draw = () => {
      if (this.element.clientWidth > 0) {
        this.#plot.setSize({ width: this.element.clientWidth, height });
      }
    };
    const sizes = new ResizeObserver(draw);
    sizes.observe(this.element);
    for (const medium of ['(prefers-color-scheme: dark)', 'print']) {
      matchMedia(medium).addEventListener('change', draw, { signal });
    }
    signal.addEventListener('abort', () => {
      sizes.disconnect();
      this.#plot.destroy();
    });
  }

  /**
   * @param {(?number)[][]} columns x, then each series
   * @param {string} description
   * @param {Mark[]} [marks]
   */
  show(columns, description, marks = []) {
    this.#marks = marks;
    this.element.setAttribute('aria-label', description);
    this.#plot.setData(columns);
  }
}

/** @param {import('../common/dom.js').Child} caption @param {Chart} chart */
export const figure = (caption, chart) =>
  h('figure', {}, h('figcaption', {}, caption), chart.element);
