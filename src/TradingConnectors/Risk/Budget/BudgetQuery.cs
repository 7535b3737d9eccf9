using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>Reads what a budget needs from the exchange, and draws it up. It reserves nothing beyond its own answer.</summary>
internal sealed class BudgetQuery(ConnectorCore core, OrderRequest[] requests, BudgetOptions options)
{
    private readonly (OrderRequest Terms, Refusal? Refusal)[] _checked = Array.ConvertAll(requests, core.CheckRequest);
    private readonly bool _venueReserves = core.Venue.ReservesForOpenOrders;

    public async Task<IReadOnlyList<OrderBudget>> RunAsync(CancellationToken cancellationToken)
    {
        // The orders are listed before the account is read, so one that fills in between counts twice and is never missed.
        var open = core.Locked(() => core.Tracker.Orders.LiveParts().Where(NeedsFunds).ToLookup(IsReservedByExchange, RestOf));
        var pairs = open[false].Concat(_checked.Where(each => each.Refusal is null).Select(each => each.Terms)).Select(terms => terms.TradingPair).Distinct();
        var (sheet, rules) = await ReadAsync([.. pairs], cancellationToken);
        open[true].ToList().ForEach(sheet.Note);
        open[false].ToList().ForEach(sheet.Reserve);
        return
        [
            .. requests.Zip(_checked, (request, each) => each.Refusal is { } refusal
                ? new OrderBudget(request with { Amount = 0 }) { Message = refusal.Message }
                : sheet.Allot(request, each.Terms, rules[each.Terms.TradingPair], options.Shrink)),
        ];
    }

    private static OrderRequest RestOf(TrackedOrder order) => order.Terms with { Amount = order.RemainingAmount };

    private OrderSlots? SlotsOf(AccountReport account) =>
        (account.OpenOrderLimit ?? core.Account.OpenOrderLimit) is { } limit ? new OrderSlots(limit, core.Tracker.Orders.Live(), account.Positions) : null;

    private bool NeedsFunds(TrackedOrder order) => !order.Terms.ReduceOnly && core.Markets.Find(order.Terms.TradingPair) is not null;

    private bool IsReservedByExchange(TrackedOrder order) =>
        _venueReserves && order is { IsAcknowledged: true, IsUntriggered: false, Terms: { Twap: null, NeverRests: false } };

    private async Task<(BudgetSheet, Dictionary<string, TradingRule>)> ReadAsync(List<string> pairs, CancellationToken cancellationToken)
    {
        try
        {
            var rules = pairs.ToDictionary(pair => pair, core.Markets.Get);
            var account = await core.Calls.QueryAsync(core.Venue.GetAccountAsync, cancellationToken);
            if (core.DataAge.Of(account.Timestamp) is var age && age > core.DataAge.BalanceBound)
            {
                throw new InvalidOperationException($"the exchange's report of the account is {DataAge.Text(age)} old.");
            }

            var markets = await Task.WhenAll(pairs.Select(pair => ReadMarketAsync(pair, account, cancellationToken)));
            return (new BudgetSheet(account, pairs.Zip(markets).ToDictionary(), core.Locked(() => SlotsOf(account))), rules);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ConnectorException($"The budget could not be drawn up: {VenueCalls.Describe(error)}", error);
        }
    }

    private async Task<MarketBudget> ReadMarketAsync(string pair, AccountReport account, CancellationToken cancellationToken)
    {
        var collateral = await core.Calls.QueryAsync(token => core.Venue.GetCollateralTermsAsync(pair, token), cancellationToken);
        var prices = await core.Watcher.WatchPricesAsync(pair, cancellationToken);
        return new MarketBudget(collateral, prices.MarkPrice, account.Positions.FirstOrDefault(position => position.TradingPair == pair)?.Amount ?? 0);
    }
}
