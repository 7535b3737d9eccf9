using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of fills.</summary>
internal static class FillShapes
{
    /// <summary>The fills; if aggregated, those of one order at one time as one.</summary>
    public static JsonArray Fills(IEnumerable<Fill> fills, bool aggregates) =>
        (aggregates ? fills.GroupBy(fill => (fill.Order.Id, fill.Trade.Time)).Select(group => Merge([.. group])) : fills).ToJsonArray(Fill);

    public static JsonObject Slice(Fill fill) => new() { ["fill"] = Fill(fill), ["twapId"] = fill.Order.TwapId };

    private static Fill Merge(Fill[] fills)
    {
        var first = fills.MinBy(fill => fill.Order.Signed(fill.StartPosition))!;
        var size = fills.Sum(fill => fill.Trade.Size);
        return first with
        {
            Trade = first.Trade with { Size = size, Price = fills.Sum(fill => fill.Trade.Size * fill.Trade.Price) / size },
            ClosedPnl = fills.Sum(fill => fill.ClosedPnl),
            Fee = fills.Sum(fill => fill.Fee),
            BuilderFee = fills.Sum(fill => fill.BuilderFee),
        };
    }

    private static JsonObject Fill(Fill fill) => new JsonObject
    {
        ["coin"] = fill.Order.Market.Coin,
        ["px"] = fill.Trade.Price.ToWire(),
        ["sz"] = fill.Trade.Size.ToWire(),
        ["side"] = WireText.SideLetter(fill.Order.IsBuy),
        ["time"] = fill.Trade.Time,
        ["startPosition"] = fill.StartPosition.ToWire(),
        ["dir"] = Direction(fill),
        ["closedPnl"] = fill.ClosedPnl.ToWire(),
        ["hash"] = fill.Trade.Hash,
        ["oid"] = fill.Order.Id,
        ["crossed"] = fill.IsTaker,
        ["fee"] = fill.Fee.ToWire(),
        ["tid"] = fill.Trade.Id,
        ["feeToken"] = fill.FeeToken.Name,
        ["twapId"] = null,
    }
        .With("cloid", fill.Order.Terms.Cloid)
        .With("builderFee", fill.BuilderFee == 0 ? null : fill.BuilderFee.ToWire())
        .With("liquidation", fill.Liquidation is { } liquidation ? Liquidation(liquidation) : null);

    private static JsonObject Liquidation(Liquidation liquidation) => new()
    {
        ["liquidatedUser"] = liquidation.User,
        ["markPx"] = liquidation.Mark.ToWire(),
        ["method"] = liquidation.IsBackstop ? "backstop" : "market",
    };

    private static string Direction(Fill fill)
    {
        var isBuy = fill.Order.IsBuy;
        var (own, other) = isBuy ? ("Long", "Short") : ("Short", "Long");
        var opposed = -fill.Order.Signed(fill.StartPosition);
        return opposed switch
        {
            _ when fill.Order.IsSettlement => "Settlement",
            _ when fill.Order.Market.IsSpot => isBuy ? "Buy" : "Sell",
            <= 0 => $"Open {own}",
            _ when opposed >= fill.Trade.Size => $"Close {other}",
            _ => $"{other} > {own}",
        };
    }
}
