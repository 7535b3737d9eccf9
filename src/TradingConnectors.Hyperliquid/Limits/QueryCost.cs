using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>What a query costs in the exchange's limit for an IP address, and how urgent it usually is.</summary>
/// <param name="Weight">The weight that is known beforehand.</param>
/// <param name="Priority">Whose share pays.</param>
/// <param name="RowsPerWeight">How many rows of the answer cost one more, if they cost anything.</param>
internal readonly record struct QueryCost(int Weight, RequestPriority Priority, int? RowsPerWeight = null)
{
    public static QueryCost Of(string type) => type switch
    {
        // A book is read to price a market order.
        "l2Book" => new(2, RequestPriority.Trading),
        "orderStatus" or "exchangeStatus" => new(2, RequestPriority.Inquiry),
        "allMids" or "clearinghouseState" or "spotClearinghouseState" => new(2, RequestPriority.Background),
        "activeAssetData" => new(20, RequestPriority.Inquiry),
        "userRole" => new(60, RequestPriority.Background),
        "userFillsByTime" or "userFunding" or "twapHistory" or "userTwapSliceFills" or "userTwapSliceFillsByTime" or "fundingHistory" =>
            new(20, RequestPriority.Background, RowsPerWeight: 20),
        "candleSnapshot" => new(20, RequestPriority.Background, RowsPerWeight: 60),
        _ => new(20, RequestPriority.Background),
    };

    /// <summary>Whether trading can go on without the answer, so that it must not use up the time of the call that it is a part of.</summary>
    public static bool IsOptional(InfoRequest request) => request.Dex is not null || request.Type
        is "userRole" or "userAbstraction" or "userRateLimit" or "exchangeStatus" or "perpDexs" or "spotMeta" or "spotMetaAndAssetCtxs" or "spotClearinghouseState"
        or "twapHistory" or "userTwapSliceFills" or "userTwapSliceFillsByTime";

    public int WeightWith(int rows) => Weight + ((rows / RowsPerWeight) ?? 0);
}
