namespace TradingConnectors.Strategies;

/// <summary>The kinds of order that the loop treats specially. They follow the connector's own rules for exits and protective orders.</summary>
internal static class OrderKinds
{
    /// <summary>Whether it can only take risk away. Spot has no reduce-only flag, so there a sell with a trigger stands in for it.</summary>
    public static bool IsExit(OrderRequest request) => request.ReduceOnly || (request.Trigger is not null && IsSpotSell(request));

    public static bool IsSpotSell(OrderRequest request) => request.Side == Side.Sell && request.TradingPair.Contains('/');

    /// <summary>Whether it is a stop-loss or take-profit that can only close what the account holds.</summary>
    public static bool IsProtective(OrderRequest request, Position position)
    {
        var closable = request.Side == Side.Sell ? position.Amount : -position.Amount;
        return request.Trigger is not null && (IsExit(request) || request.Amount <= closable);
    }

    /// <summary>Whether it trades or ends as soon as it arrives.</summary>
    public static bool IsImmediate(OrderRequest request) => request is { Type: OrderType.Market or OrderType.ImmediateOrCancel, Trigger: null, Twap: null };

    /// <summary>Whether it waits on the exchange, and does not protect the position.</summary>
    public static bool IsWorking(OrderRequest request, Position position) => !IsImmediate(request) && !IsProtective(request, position);
}
