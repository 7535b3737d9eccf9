using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of TWAPs.</summary>
internal static class TwapShapes
{
    // This is the one time that the exchange gives in seconds.
    public static JsonObject Change(TwapRow row) => new()
    {
        ["time"] = row.Time / 1000,
        ["state"] = State(row.Twap, row.Executed, row.ExecutedValue),
        ["status"] = new JsonObject { ["status"] = row.Status }.With("description", row.Error),
        ["twapId"] = row.Twap.Id,
    };

    public static JsonArray Running(Twap twap) => new(twap.Id, State(twap, twap.Executed, twap.ExecutedValue));

    private static JsonObject State(Twap twap, decimal executed, decimal executedValue) => new()
    {
        ["coin"] = twap.Market.Coin,
        ["user"] = twap.Owner.Address,
        ["side"] = WireText.SideLetter(twap.Terms.IsBuy),
        ["sz"] = twap.Terms.Size.ToWire(),
        ["executedSz"] = executed.ToWire(),
        ["executedNtl"] = executedValue.ToWire(),
        ["minutes"] = twap.Terms.Minutes,
        ["reduceOnly"] = twap.Terms.ReduceOnly,
        ["randomize"] = twap.Terms.Randomize,
        ["timestamp"] = twap.Start,
        ["trigger"] = twap.Trigger is { } trigger ? new JsonObject { ["px"] = trigger.Price.ToWire(), ["above"] = trigger.IsAbove } : null,
        ["stopPx"] = twap.StopPrice?.ToWire(),
    };
}
