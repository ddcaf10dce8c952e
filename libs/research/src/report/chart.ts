/** The only file that knows the plotting library. ECharts draws to an SVG string, with no DOM. */
import type { EChartsOption, SeriesOption } from 'echarts';
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent, TitleComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';

export interface Series {
  name: string;
  /** One for each category. */
  values?: (number | undefined)[];
  /** Pairs of x and y, for a chart without categories. */
  points?: [number, number][];
  /** What each of the points stands for. */
  labels?: string[];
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
/** An algorithm has the same colour in every chart. The paper's own figures are those of `eic-paper`. */
const OWN_COLOURS = new Map(
  ['eic-paper', 'eic', 'delta', 'delta-star', 'rho', 'bellman-ford', 'dijkstra', 'graph500'].map(
    (name, at) => [name, COLOURS[at]],
  ),
).set('EIC', COLOURS[0]);
/** For what is shown beside algorithms, and is none. */
const OTHER_COLOURS = ['#444444', '#b0b0b0', '#8c6d31', '#5e3c99'];
const WITH_PREPROCESSING = ' + prep.';
/** In pixels, at the legend's size. */
const LEGEND = { character: 7, item: 40, line: 22 };
const MAX_LABEL_LENGTH = 36;
const MAX_LABELLED_POINTS = 12;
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

function coloursOf(series: readonly Series[]): string[] {
  const own = series.map(({ name }) => OWN_COLOURS.get(name.replace(WITH_PREPROCESSING, '')));
  const free = own.some(Boolean) ? OTHER_COLOURS : COLOURS;
  let taken = 0;
  return own.map((colour, at) => {
    if (!colour) return free[taken++ % free.length];
    return series[at].name.endsWith(WITH_PREPROCESSING) ? `${colour}66` : colour;
  });
}

/** Names of files often differ only at their ends. */
function shortName(name: string, maxLength = MAX_LABEL_LENGTH): string {
  const half = maxLength / 2;
  return name.length > maxLength ? `${name.slice(0, half)}…${name.slice(1 - half)}` : name;
}

/** The legend wraps, and the plot must start below it. */
function legendLines(names: readonly string[]): number {
  let lines = 1;
  let used = 0;
  for (const name of names) {
    const width = LEGEND.item + LEGEND.character * shortName(name).length;
    if (used + width > WIDTH && used > 0) [lines, used] = [lines + 1, 0];
    used += width;
  }
  return lines;
}

/** A few names wrap under their bars. More are slanted, and must be shorter to fit. */
function categoryLabels(count: number): object {
  if (count > 6) return { interval: 0, rotate: 40, formatter: (name: string) => shortName(name, 18) };
  return {
    interval: 0,
    width: (0.7 * WIDTH) / count,
    overflow: 'break',
    formatter: (name: string) => shortName(name),
  };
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
  if (mark === 'dot') {
    const { labels = [] } = series;
    const show = labels.length > 0 && labels.length <= MAX_LABELLED_POINTS;
    const formatter = ({ dataIndex }: { dataIndex: number }): string => shortName(labels[dataIndex], 24);
    const label = { show, formatter, position: 'top', fontSize: 10, color: '#333' } as const;
    return {
      type: 'scatter',
      name,
      data,
      symbolSize: few ? 9 : 3,
      z: 5,
      label,
      labelLayout: { moveOverlap: 'shiftY' },
    };
  }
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
  const legendNames = [...series.map(({ name }) => name), ...rules.map(({ label }) => label)];
  const hasLabels = series.some(({ labels }) => labels);
  const axisName = { name: chart.x, nameLocation: 'middle', nameGap: 26 } as const;
  return {
    animation: false,
    backgroundColor: '#fff',
    // A series without values keeps its place, so that the others keep their colours.
    color: coloursOf(chart.series).filter((_, at) => series.includes(chart.series[at])),
    textStyle: { fontFamily: 'sans-serif' },
    title: { text: chart.title + (log ? ' (log scale)' : ''), left: 4, top: 4, textStyle: { fontSize: 14 } },
    legend: {
      top: 28,
      left: 4,
      width: WIDTH - 40,
      itemWidth: 14,
      itemHeight: 10,
      // Text is laid out for Arial, and the reader's font may be wider.
      itemGap: 22,
      formatter: (name) => shortName(name),
      data: [...series.map(({ name }) => name), ...rules.map(({ label }) => ({ name: label, icon: DASHES }))],
    },
    grid: {
      left: 52,
      right: hasLabels ? 70 : 20,
      top: 50 + LEGEND.line * legendLines(legendNames),
      bottom: 44,
    },
    xAxis: categories
      ? {
          type: 'category',
          data: categories,
          ...axisName,
          axisLabel: named ? categoryLabels(named.length) : {},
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
  // Only these parts are bundled.
  use([
    BarChart,
    LineChart,
    ScatterChart,
    GridComponent,
    LegendComponent,
    MarkLineComponent,
    TitleComponent,
    LabelLayout,
    SVGRenderer,
  ]);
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
