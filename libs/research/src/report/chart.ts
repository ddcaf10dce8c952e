/** The only file that knows the plotting library. ECharts draws to an SVG string, with no DOM. */
import { createRequire } from 'node:module';
import type * as ECharts from 'echarts';
import type { EChartsOption, SeriesOption } from 'echarts';

export interface Series {
  name: string;
  /** One for each category. */
  values?: (number | undefined)[];
  /** Pairs of x and y, for a chart without categories. */
  points?: [number, number][];
  /** Default: the chart's. */
  mark?: Mark;
}

type Mark = 'bar' | 'stack' | 'line' | 'dot';

export interface Chart {
  title: string;
  caption?: string;
  mark: Mark;
  categories?: string[];
  series: Series[];
  x?: string;
  /** `auto` is logarithmic where a linear axis would flatten the small values; `zoomed` need not start at 0. */
  y?: 'auto' | 'zoomed';
  /** Dashed lines across the chart. */
  rules?: { label: string; value: number }[];
}

const WIDTH = 560;
const HEIGHT = 330;
/** Okabe and Ito's, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#777777', '#000000'];
const DASHES = 'path://M0 0h6v2h-6zM8 0h6v2h-6z';
const WIDEST_LINEAR_RATIO = 30;
const MAX_MARKED_POINTS = 80;

function yValues({ values = [], points = [] }: Series): number[] {
  return [...values, ...points.map(([, y]) => y)].filter((y): y is number => Number.isFinite(y));
}

function short(value: number): string {
  if (value >= 1000)
    return value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
  return String(Number(value.toPrecision(4)));
}

function toEchartsSeries(chart: Chart, series: Series, log: boolean): SeriesOption {
  const { name, mark = chart.mark } = series;
  const drawable = (y?: number): number | '-' =>
    y !== undefined && y < Infinity && (y > 0 || !log) ? y : '-';
  const data = series.points?.map(([x, y]) => [x, drawable(y)]) ?? series.values?.map(drawable) ?? [];
  const few = data.length <= MAX_MARKED_POINTS;
  if (mark === 'line')
    return {
      type: 'line',
      name,
      data,
      showSymbol: few,
      showAllSymbol: true,
      symbol: 'circle',
      symbolSize: 5,
    };
  if (mark === 'dot') return { type: 'scatter', name, data, symbolSize: few ? 9 : 3, z: 5 };
  return {
    type: 'bar',
    name,
    data,
    stack: mark === 'stack' ? 'all' : undefined,
    barMaxWidth: 36,
    barGap: '8%',
  };
}

function toEchartsOption(chart: Chart): EChartsOption {
  const { categories, rules = [] } = chart;
  const series = chart.series.filter((one) => yValues(one).length > 0);
  const positive = [...series.flatMap(yValues), ...rules.map(({ value }) => value)].filter((y) => y > 0);
  const min = positive.reduce((a, b) => Math.min(a, b), Infinity);
  const max = positive.reduce((a, b) => Math.max(a, b), 0);
  const log = chart.y === 'auto' && max > WIDEST_LINEAR_RATIO * min;
  const floor = 10 ** Math.floor(Math.log10(min * 0.9));
  const named = !chart.x && categories;
  const axisName = { name: chart.x, nameLocation: 'middle', nameGap: 26 } as const;
  return {
    animation: false,
    backgroundColor: '#fff',
    color: COLOURS,
    textStyle: { fontFamily: 'sans-serif' },
    title: { text: chart.title + (log ? ' (log scale)' : ''), left: 4, top: 4, textStyle: { fontSize: 14 } },
    legend: {
      top: 28,
      left: 4,
      itemWidth: 14,
      itemHeight: 10,
      itemGap: 12,
      data: [...series.map(({ name }) => name), ...rules.map(({ label }) => ({ name: label, icon: DASHES }))],
    },
    grid: { left: 52, right: 20, top: 78, bottom: 44 },
    xAxis: categories
      ? {
          type: 'category',
          data: categories,
          ...axisName,
          axisLabel: named
            ? { interval: 0, width: 110, overflow: 'truncate', rotate: named.length > 6 ? 40 : 0 }
            : {},
        }
      : { type: 'value', scale: chart.mark === 'line', ...axisName, axisLabel: { formatter: short } },
    yAxis: {
      axisLine: { show: false },
      axisTick: { show: false },
      ...(log
        ? { type: 'log', min: floor, startValue: floor, axisLabel: { formatter: short } }
        : { type: 'value', scale: chart.y === 'zoomed', axisLabel: { formatter: short } }),
    },
    series: [...series.map((one) => toEchartsSeries(chart, one, log)), ...rules.map(referenceLine)],
  };
}

/** The hidden point makes the axis reach the rule, and the legend names it where no label can cover a bar. */
function referenceLine({ label, value }: { label: string; value: number }): SeriesOption {
  const lineStyle = { color: '#333', type: 'dashed', width: 1.5 } as const;
  return {
    type: 'line',
    name: label,
    data: [value],
    symbol: 'none',
    color: lineStyle.color,
    markLine: { symbol: 'none', label: { show: false }, lineStyle, data: [{ yAxis: value }] },
  };
}

export function drawChart(chart: Chart): string {
  // Loading it takes longer than most commands run, so it waits for the first chart.
  const { init } = createRequire(import.meta.url)('echarts') as typeof ECharts;
  const canvas = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height: HEIGHT });
  try {
    canvas.setOption(toEchartsOption(chart));
    return canvas.renderToSVGString();
  } finally {
    canvas.dispose();
  }
}

/** Several charts as one SVG file, two in a row. */
export function drawFigure(charts: readonly Chart[]): string {
  const [width, height] = [2 * WIDTH, Math.ceil(charts.length / 2) * HEIGHT];
  const panels = charts.map(
    (chart, at) =>
      `<g transform="translate(${(at % 2) * WIDTH} ${(at >> 1) * HEIGHT})">${drawChart(chart)}</g>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${panels.join('\n')}</svg>\n`;
}
