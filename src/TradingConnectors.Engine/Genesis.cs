namespace TradingConnectors.Engine;

/// <summary>The state that an engine starts from, and its rules.</summary>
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

    /// <summary>By default there are none.</summary>
    public OrderLimits Limits { get; init; } = new();

    /// <summary>Without these there is no funding.</summary>
    public FundingSettings? Funding { get; init; }

    /// <summary>Without these nobody is liquidated or deleveraged. Final settlement closes positions all the same.</summary>
    public LiquidationSettings? Liquidation { get; init; }

    /// <summary>In quote quantums.</summary>
    public ExactInt InsuranceFund { get; init; }

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate(long maxHeight)
    {
        Require.That(Height.Value >= 0 && Height.Value <= maxHeight, "The chain", $"a height of 0 to {maxHeight}");
        Require.That(Time.Seconds >= 0, "The chain", "a time of zero or more");
        Require.That(InsuranceFund.Sign >= 0, "The chain", "an insurance fund of zero or more");
        Limits.Validate();
        Funding?.Validate();
        Liquidation?.Validate();
    }
}

/// <summary>A subaccount's opening quote quantums, and its signed quantums by market.</summary>
internal sealed record GenesisSubaccount(SubaccountId Id, ExactInt Usdc, IReadOnlyDictionary<MarketId, ExactInt> Positions)
{
    /// <summary>Funding that it has earned and that is not yet in its USDC, in millionths of a quote quantum.</summary>
    public ExactInt UnsettledFunding { get; init; }
}
