namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An API server that has stopped following the chain. Its clock has stopped with it, which is how a client can tell.</summary>
/// <param name="copy">A state that nothing changes any more.</param>
/// <param name="includesBalances">If not, balances and positions run ahead of orders and fills, as when another server answers for them.</param>
internal sealed class InfoReplica(ExchangeState copy, bool includesBalances)
{
    public InfoAnswers Answers { get; } = new(copy);

    public bool Serves(string type, JsonInput request) => type switch
    {
        "exchangeStatus" or "candleSnapshot" or "fundingHistory" => true,
        "clearinghouseState" or "spotClearinghouseState" or "activeAssetData" => includesBalances,
        _ => request.Optional("user") is not null,
    };
}
