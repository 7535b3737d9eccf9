namespace TradingConnectors.Workers;

/// <summary>Reads what a budget needs from the exchange, and draws it up. It reserves nothing beyond its own answer.</summary>
internal sealed class BudgetQuery(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, MarketWatcher watcher, DataAge ages, BackgroundWork work)
{
    /// <exception cref="ArgumentException">A request is malformed.</exception>
    public Task<IReadOnlyList<OrderBudget>> RunAsync(OrderRequest[] requests, BudgetOptions options, CancellationToken cancellationToken)
    {
        var wanted = markets.Check(requests);
        return work.Call<IReadOnlyList<OrderBudget>>(async () =>
        {
            // The orders are listed before the account is read, so one that fills in between counts twice and is never missed.
            var venueReserves = venue.ReservesForOpenOrders;
            var open = gate.Read(state => state.Tracker.Orders.LiveParts().Where(NeedsFunds).ToLookup(order => venueReserves && IsOnBook(order), Remainder));
            var pairs = open[false].Concat(wanted.Where(each => each.Refusal is null).Select(each => each.Terms)).Select(terms => terms.TradingPair).Distinct();
            var (sheet, rules) = await ReadAsync([.. pairs], cancellationToken);
            open[true].ToList().ForEach(sheet.Note);
            open[false].ToList().ForEach(sheet.Reserve);
            return
            [
                .. requests.Zip(wanted, (request, each) => each.Refusal is { } refusal
                    ? new OrderBudget(request with { Amount = 0 }) { Message = refusal.Message }
                    : sheet.Allot(request, each.Terms, rules[each.Terms.TradingPair], options.Shrink)),
            ];
        });
    }

    private static OrderRequest Remainder(TrackedOrder order) => order.Terms with { Amount = order.RemainingAmount };

    private static bool IsOnBook(TrackedOrder order) => order is { IsAcknowledged: true, IsUntriggered: false, Terms: { Twap: null, NeverRests: false } };

    private static OrderSlots? SlotsOf(ConnectorState state, AccountReport account) =>
        (account.OpenOrderLimit ?? state.Account.OpenOrderLimit) is { } limit ? new OrderSlots(limit, state.Tracker.Orders.Live(), account.Positions) : null;

    private bool NeedsFunds(TrackedOrder order) => !order.Terms.ReduceOnly && markets.Catalog.Find(order.Terms.TradingPair) is not null;

    private async Task<(BudgetSheet, Dictionary<string, TradingRule>)> ReadAsync(List<string> pairs, CancellationToken cancellationToken)
    {
        try
        {
            var rules = pairs.ToDictionary(pair => pair, markets.Get);
            var account = await calls.QueryAsync(venue.GetAccountAsync, cancellationToken);
            if (ages.WhyStale(account) is { } cause)
            {
                throw new InvalidOperationException(cause);
            }

            var budgets = await Task.WhenAll(pairs.Select(pair => ReadMarketAsync(pair, account, cancellationToken)));
            return (new BudgetSheet(account, pairs.Zip(budgets).ToDictionary(), gate.Read(state => SlotsOf(state, account))), rules);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ConnectorException($"The budget could not be drawn up: {VenueCalls.Describe(error)}", error);
        }
    }

    private async Task<MarketBudget> ReadMarketAsync(string pair, AccountReport account, CancellationToken cancellationToken)
    {
        var collateral = await calls.QueryAsync(token => venue.GetCollateralTermsAsync(pair, token), cancellationToken);
        var prices = await watcher.WatchPricesAsync(pair, mayBeStale: false, cancellationToken);
        return new MarketBudget(collateral, prices!.MarkPrice, account.Positions.FirstOrDefault(position => position.TradingPair == pair)?.Amount ?? 0);
    }
}
