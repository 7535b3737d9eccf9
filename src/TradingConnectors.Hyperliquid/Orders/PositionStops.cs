using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Gives a stop that follows the whole position, whose size on the exchange is zero, the amount that it would close now.</summary>
internal sealed class PositionStops(RestClient rest, MarketDirectory markets, ExchangeClock clock, string user)
{
    public static bool NeedsAmount(OrderReport report) => report.Terms is { Amount: 0 };

    /// <summary>The orders of one dex, each with an amount.</summary>
    public async Task<List<OrderReport>> SizeAsync(List<OrderReport> reports, CancellationToken cancellationToken)
    {
        if (reports.Find(NeedsAmount) is not { } first)
        {
            return reports;
        }

        var positions = await ReadPositionsAsync(MarketNames.DexOf(first.TradingPair), cancellationToken).ConfigureAwait(false);
        return reports.ConvertAll(report => NeedsAmount(report) ? report with { Terms = report.Terms! with { Amount = AmountOf(report.TradingPair, positions) } } : report);
    }

    // Without a position to go by it gets the smallest size, because an order that is not adopted cannot be cancelled.
    private decimal AmountOf(string tradingPair, IReadOnlyList<Position> positions) =>
        Math.Abs(positions.FirstOrDefault(position => position.TradingPair == tradingPair)?.Amount ?? markets.Find(tradingPair)?.Rule.AmountStep ?? 1);

    private async Task<IReadOnlyList<Position>> ReadPositionsAsync(string dex, CancellationToken cancellationToken)
    {
        try
        {
            var request = new InfoRequest("clearinghouseState") { User = user, Dex = dex };
            return await rest.QueryAsync(request, state => BalanceTranslator.Dex(state, clock.Now, clock.Present).Positions, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException)
        {
            return [];
        }
    }
}
