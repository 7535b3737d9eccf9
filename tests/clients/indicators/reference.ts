// Reads candles and a period as JSON, and prints what technicalindicators makes of them, with one value or null for each candle.
import { json } from "node:stream/consumers";
import indicators from "technicalindicators";

type Series = { period: number; high: number[]; low: number[]; close: number[] };

function calculate({ period, high, low, close }: Series) {
  const values = close;
  const aligned = (results: (number | undefined)[]) => [...Array(close.length - results.length).fill(null), ...results];
  const bands = indicators.bollingerbands({ period, values, stdDev: 2.5 });
  const macd = indicators.macd({ values, fastPeriod: period, slowPeriod: 2 * period + 2, signalPeriod: 9, SimpleMAOscillator: false, SimpleMASignal: false });
  return {
    sma: aligned(indicators.sma({ period, values })),
    ema: aligned(indicators.ema({ period, values })),
    rsi: aligned(indicators.rsi({ period, values })),
    atr: aligned(indicators.atr({ period, high, low, close })),
    lower: aligned(bands.map((band) => band.lower)),
    middle: aligned(bands.map((band) => band.middle)),
    upper: aligned(bands.map((band) => band.upper)),
    // It gives the line before there is a signal, and leaves out a signal of exactly zero.
    line: aligned(macd.map((value) => (value.histogram === undefined ? undefined : value.MACD))),
    signal: aligned(macd.map((value) => (value.histogram === undefined ? undefined : (value.signal ?? 0)))),
    histogram: aligned(macd.map((value) => value.histogram)),
  };
}

console.log(JSON.stringify(((await json(process.stdin)) as Series[]).map(calculate)));
