namespace TradingConnectors.Workers;

/// <summary>Answers a caller's questions about the account. It changes nothing that the connector tracks.</summary>
internal sealed class AccountQueries(StateGate gate, Venue venue, MarketQueries markets, BudgetQuery budgets, ExchangeReads reads, DataAge ages)
{
    public Task<AccountSummary> GetSummaryAsync(CancellationToken cancellationToken) =>
        reads.ReadAsync("the account's summary", ReadFreshSummaryAsync, RetryPolicy.Brief, cancellationToken);

    public async Task<BuyingPower> GetBuyingPowerAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var pair = await markets.FindPairAsync(tradingPair, cancellationToken);
        return await reads.ReadAsync($"the buying power in {pair}", token => budgets.ReadBuyingPowerAsync(pair, token), RetryPolicy.Brief, cancellationToken);
    }

    public async Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var pair = await markets.FindPairAsync(tradingPair, cancellationToken);
        return await reads.ReadAsync($"the fee rates of {pair}", token => venue.GetFeeRatesAsync(pair, token), RetryPolicy.Brief, cancellationToken);
    }

    public async Task<IReadOnlyList<AccountFill>> GetFillsAsync(DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var from = Times.Max(since.ToUniversalTime(), DateTimeOffset.UnixEpoch);
        var reports = await reads.ReadAsync("the fills", token => venue.GetFillsAsync(from, token), RetryPolicy.WholeHistory, cancellationToken);
        var inRange = reports.Where(fill => fill.Timestamp >= since && fill.Timestamp < until).DistinctBy(fill => fill.TradeId).OrderBy(fill => fill.Timestamp);

        // The gate is taken for each fill, so that a long history holds up no order.
        return [.. inRange.Select(fill => gate.Update(fill, Describe))];
    }

    private static AccountFill Describe(ConnectorState state, FillReport fill) =>
        state.Tracker.Orders.Find(fill.WireId, fill.ExchangeOrderId) is { FinalState: not OrderState.Failed } order
            ? new AccountFill(fill) { ClientOrderId = order.Id, Tag = order.Terms.Tag }
            : new AccountFill(fill);

    private async Task<AccountSummary> ReadFreshSummaryAsync(CancellationToken cancellationToken)
    {
        var summary = await venue.GetAccountSummaryAsync(cancellationToken);
        return ages.WhyAccountIsStale(summary.Timestamp) is { } cause ? throw new InvalidOperationException(cause) : summary;
    }
}
