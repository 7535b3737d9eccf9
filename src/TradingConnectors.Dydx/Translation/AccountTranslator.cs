using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>The subaccount and its funding payments in the connector's terms.</summary>
internal static class AccountTranslator
{
    public static AccountReport Account(WireSubaccount subaccount, DateTimeOffset time) => new()
    {
        Timestamp = time,

        // Free collateral is negative below the initial margin.
        Balances = [new Balance { Asset = ChainRules.Collateral, Total = subaccount.Equity, Available = Math.Max(0, subaccount.FreeCollateral) }],
        Positions =
        [
            .. subaccount.OpenPerpetualPositions.Values
                .Where(position => position.Size != 0)
                .Select(position => new Position { TradingPair = position.Market, Amount = position.Size, EntryPrice = position.EntryPrice }),
        ],
    };

    public static FundingReport Funding(WireFunding row) => new()
    {
        TradingPair = row.Ticker,
        Amount = row.Payment,
        Asset = ChainRules.Collateral,
        Rate = row.Rate,
        PositionAmount = row.Side == "SHORT" ? -Math.Abs(row.Size) : row.Size,
        Timestamp = row.CreatedAt,
    };
}
