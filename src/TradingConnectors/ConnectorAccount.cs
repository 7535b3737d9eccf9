namespace TradingConnectors;

/// <summary>Reads a connector's account from the exchange: its equity and margin, buying power, fee rates and past fills. All members are thread-safe.</summary>
public sealed class ConnectorAccount
{
    private readonly StateGate _gate;
    private readonly AccountQueries _queries;
    private readonly BackgroundWork _work;

    internal ConnectorAccount(StateGate gate, AccountQueries queries, BackgroundWork work)
    {
        (_gate, _queries, _work) = (gate, queries, work);
    }

    /// <inheritdoc cref="GetSummaryAsync(CancellationToken)"/>
    public Task<AccountSummary> GetSummaryAsync() => GetSummaryAsync(CancellationToken.None);

    /// <summary>Reads the equity and margin, and each position's unrealized profit, leverage and liquidation price.</summary>
    /// <exception cref="ConnectorException">It could not be read, or the exchange's answer is stale.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<AccountSummary> GetSummaryAsync(CancellationToken cancellationToken) => RunAsync(() => _queries.GetSummaryAsync(cancellationToken));

    /// <inheritdoc cref="GetBuyingPowerAsync(string, CancellationToken)"/>
    public Task<BuyingPower> GetBuyingPowerAsync(string tradingPair) => GetBuyingPowerAsync(tradingPair, CancellationToken.None);

    /// <summary>Reads how much the account could buy or sell in a market. It starts watching the market's prices.</summary>
    /// <exception cref="ConnectorException">The pair is unknown, or the account, its margin or the mark price could not be read or is stale.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<BuyingPower> GetBuyingPowerAsync(string tradingPair, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        return RunAsync(() => _queries.GetBuyingPowerAsync(tradingPair, cancellationToken));
    }

    /// <inheritdoc cref="GetFeeRatesAsync(string, CancellationToken)"/>
    public Task<FeeRates> GetFeeRatesAsync(string tradingPair) => GetFeeRatesAsync(tradingPair, CancellationToken.None);

    /// <summary>Reads the maker and taker rates that this account pays in a market.</summary>
    /// <exception cref="ConnectorException">The pair is unknown, or the rates could not be read.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        return RunAsync(() => _queries.GetFeeRatesAsync(tradingPair, cancellationToken));
    }

    /// <inheritdoc cref="GetFillsAsync(DateTimeOffset, DateTimeOffset, CancellationToken)"/>
    public Task<IReadOnlyList<AccountFill>> GetFillsAsync(DateTimeOffset since, DateTimeOffset until) => GetFillsAsync(since, until, CancellationToken.None);

    /// <summary>
    /// Reads the account's fills at or after one time and before another, oldest first, as far back as the exchange keeps them.
    /// It raises no event. Every fill from <paramref name="since"/> to the present is fetched, so an old range is slow even if it is short.
    /// </summary>
    /// <exception cref="ConnectorException">They could not be read.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<IReadOnlyList<AccountFill>> GetFillsAsync(DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        Times.RequireRange(since, until);
        return RunAsync(() => _queries.GetFillsAsync(since, until, cancellationToken));
    }

    private Task<T> RunAsync<T>(Func<Task<T>> query)
    {
        _gate.Update(state => state.Readiness.RequireStarted());
        return _work.Call(query);
    }
}
