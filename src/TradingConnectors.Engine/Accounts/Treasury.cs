namespace TradingConnectors.Engine;

/// <summary>The quote quantums that no subaccount holds. With the subaccounts' USDC, the committed ones sum to all that was paid in.</summary>
internal sealed class Treasury
{
    /// <summary>Fees less rebates.</summary>
    public ExactInt Fees { get; set; }

    public ExactInt InsuranceFund { get; set; }

    /// <summary>The fund with the liquidations that are queued.</summary>
    public ExactInt OptimisticInsuranceFund { get; set; }

    /// <summary>Funding settled by those who pay, less that settled by those who earn. It keeps the fractions that settling rounds off.</summary>
    public ExactInt FundingPool { get; set; }
}
