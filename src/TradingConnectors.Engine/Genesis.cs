namespace TradingConnectors.Engine;

/// <summary>The state that an engine starts from.</summary>
internal sealed record Genesis
{
    /// <summary>The height of the last committed block.</summary>
    public BlockHeight Height { get; init; } = new(1);

    /// <summary>The time of the last committed block.</summary>
    public BlockTime Time { get; init; }

    public FeeRates Fees { get; init; }

    public required IReadOnlyList<MarketSpec> Markets { get; init; }

    /// <summary>A subaccount that is not listed is empty.</summary>
    public IReadOnlyList<GenesisSubaccount> Subaccounts { get; init; } = [];
}

/// <summary>A subaccount's opening quote quantums, and its signed quantums by market.</summary>
internal sealed record GenesisSubaccount(SubaccountId Id, ExactInt Usdc, IReadOnlyDictionary<MarketId, ExactInt> Positions);
