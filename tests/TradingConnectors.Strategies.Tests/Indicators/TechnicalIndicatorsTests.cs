using System.Text.Json;
using TradingConnectors.Testing;

namespace TradingConnectors.Strategies.Tests;

/// <summary>Holds the indicators against npm's <c>technicalindicators</c>, after every candle of seeded series.</summary>
[Slow]
public sealed class TechnicalIndicatorsTests
{
    private static readonly decimal[] Ticks = [0.000_000_000_000_001m, 0.000_001m, 0.01m, 100_000_000m];
    private static readonly int[] Periods = [2, 5, 14, 20, 50];

    private static readonly Dictionary<string, Func<List<Candle>, int, decimal?>> Ours = new()
    {
        ["sma"] = (candles, period) => candles.Sma(period),
        ["ema"] = (candles, period) => candles.Ema(period),
        ["rsi"] = (candles, period) => candles.Rsi(period),
        ["atr"] = (candles, period) => candles.Atr(period),
        ["lower"] = (candles, period) => candles.Bollinger(period, 2.5m)?.Lower,
        ["middle"] = (candles, period) => candles.Bollinger(period, 2.5m)?.Middle,
        ["upper"] = (candles, period) => candles.Bollinger(period, 2.5m)?.Upper,
        ["line"] = (candles, period) => candles.Macd(period, (2 * period) + 2, 9)?.Line,
        ["signal"] = (candles, period) => candles.Macd(period, (2 * period) + 2, 9)?.Signal,
        ["histogram"] = (candles, period) => candles.Macd(period, (2 * period) + 2, 9)?.Histogram,
    };

    [Fact]
    public async Task Every_value_agrees_through_flat_stretches_and_gaps_at_tiny_and_huge_prices()
    {
        var cases = Ticks.SelectMany(_ => Periods, (tick, period) => (tick, period)).Select((each, seed) => (Candles: PriceSeries.Walk(seed, each.tick, 200), Period: each.period)).ToList();

        var answers = await AskNodeAsync(cases);

        Assert.Equal(cases.Count, answers.Length);
        foreach (var (seed, (candles, period)) in cases.Index())
        {
            for (var count = 1; count <= candles.Count; count++)
            {
                var soFar = candles[..count];
                foreach (var (name, indicator) in Ours)
                {
                    var theirs = answers[seed][name][count - 1];
                    var ours = indicator(soFar, period);
                    Assert.True(Agree(name, soFar, theirs, (double?)ours), $"Seed {seed}, {name}({period}) after {count} candles: theirs is {theirs}, and ours {ours}.");
                }
            }
        }
    }

    private static bool Agree(string name, List<Candle> candles, double? theirs, double? ours)
    {
        if (theirs is null || ours is null)
        {
            return theirs == ours;
        }

        if (name == "rsi" && candles.TrueForAll(candle => candle.Close == candles[0].Close))
        {
            return (theirs, ours) == (100, 50);
        }

        // It rounds the RSI to two places, and the rest carries the rounding errors of doubles.
        var tolerance = name == "rsi" ? 0.005_001 : (double)candles[^1].Close * 1e-12;
        return Math.Abs(theirs.Value - ours.Value) <= tolerance;
    }

    private static async Task<Dictionary<string, double?[]>[]> AskNodeAsync(List<(List<Candle> Candles, int Period)> cases)
    {
        if (await NodeClients.FindMissingAsync("technicalindicators") is { } missing)
        {
            Assert.Skip(missing);
        }

        var token = TestContext.Current.CancellationToken;
        using var node = NodeClients.Start(Path.Combine("indicators", "reference.ts"));
        var output = node.StandardOutput.ReadToEndAsync(token);
        var errors = node.StandardError.ReadToEndAsync(token);
        await node.StandardInput.WriteAsync(JsonSerializer.Serialize(cases.Select(each => new
        {
            period = each.Period,
            high = each.Candles.Select(candle => candle.High),
            low = each.Candles.Select(candle => candle.Low),
            close = each.Candles.Select(candle => candle.Close),
        })));
        node.StandardInput.Close();
        await node.WaitForExitAsync(token);
        Assert.True(node.ExitCode == 0, await errors);
        return JsonSerializer.Deserialize<Dictionary<string, double?[]>[]>(await output)!;
    }
}
