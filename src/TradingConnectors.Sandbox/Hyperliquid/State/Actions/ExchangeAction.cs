namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An action with what came beside it, and the address that its signature recovers to.</summary>
internal sealed record SignedAction(ExchangeAction Action, string Signer, ulong Nonce, string? Vault, ulong? ExpiresAfter);

/// <summary>What a client asks the exchange to do.</summary>
internal abstract record ExchangeAction
{
    /// <summary>The number of requests that it counts as.</summary>
    public virtual int Length => 1;
}

internal sealed record BuilderFee(string Address, ulong TenthsOfBasisPoint)
{
    public decimal Rate => TenthsOfBasisPoint / 100_000m;
}

internal sealed record PlaceOrders(OrderTerms[] Orders, string Grouping, ulong? Priority, BuilderFee? Builder) : ExchangeAction
{
    public const string Ungrouped = "na";
    public const string EntryWithExits = "normalTpsl";
    public const string PositionExits = "positionTpsl";

    public override int Length => Math.Max(1, Orders.Length);
}

internal sealed record CancelOrders((uint Asset, OrderKey Key)[] Cancels, bool ByCloid, bool IsFast) : ExchangeAction
{
    public override int Length => Math.Max(1, Cancels.Length);
}

internal sealed record ModifyOrders((OrderKey Key, OrderTerms Order)[] Modifies, bool IsBatch, bool AlwaysPlace) : ExchangeAction
{
    public override int Length => Math.Max(1, Modifies.Length);
}

internal sealed record UpdateLeverage(uint Asset, bool IsCross, uint Leverage) : ExchangeAction;

internal sealed record UpdateIsolatedMargin(uint Asset, bool IsBuy, long Millionths) : ExchangeAction;

internal sealed record ScheduleCancel(ulong? Time) : ExchangeAction;

internal sealed record StartTwap(uint Asset, bool IsBuy, decimal Size, bool ReduceOnly, uint Minutes, bool Randomize) : ExchangeAction;

internal sealed record CancelTwap(uint Asset, ulong Id) : ExchangeAction;

internal sealed record SetReferrer(string Code) : ExchangeAction;

internal sealed record Noop : ExchangeAction;

/// <summary>An action that only the account's own key may sign, as typed data that names the network and the nonce.</summary>
internal abstract record Approval(ulong ChainId, string Network, ulong Nonce) : ExchangeAction;

internal sealed record ApproveAgent(ulong ChainId, string Network, ulong Nonce, string Address, string Name) : Approval(ChainId, Network, Nonce);

internal sealed record ApproveBuilderFee(ulong ChainId, string Network, ulong Nonce, string Builder, string MaxFeeRate) : Approval(ChainId, Network, Nonce);
