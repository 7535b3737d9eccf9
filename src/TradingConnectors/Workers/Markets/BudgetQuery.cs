namespace TradingConnectors.Workers;

/// <summary>Reads what a budget needs from the exchange, and draws it up. It reserves nothing beyond its own answer.</summary>
internal sealed class BudgetQuery(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, MarketWatcher watcher, DataAge ages, BackgroundWork work)
{
    /// <exception cref="ArgumentException">A request is malformed.</exception>
    public Task<IReadOnlyList<OrderBudget>> RunAsync(OrderRequest[] requests, BudgetOptions options, CancellationToken cancellationToken)
    {
        var wanted = Array.ConvertAll(requests, markets.CheckTerms);
        return work.Call<IReadOnlyList<OrderBudget>>(async () =>
        {
            var funds = await ReadForBudgetAsync(wanted.Where(each => each.Refusal is null).Select(each => each.Terms.TradingPair), cancellationToken);
            var sheet = funds.NewSheet(gate.Read(state => SlotsOf(state, funds.Account)));
            return
            [
                .. requests.Zip(wanted, (request, each) => each.Refusal is { } refusal
                    ? new OrderBudget(request with { Amount = 0 }) { Message = refusal.Message }
                    : sheet.Allot(request, each.Terms, funds.Markets[each.Terms.TradingPair].Rule, options.Shrink)),
            ];
        });
    }

    /// <summary>Each side's amount is what a budget would leave of the largest market order.</summary>
    public async Task<BuyingPower> ReadBuyingPowerAsync(string pair, CancellationToken cancellationToken)
    {
        var funds = await ReadAsync([pair], cancellationToken);
        var (rule, collateral, _) = funds.Markets[pair];
        var balance = funds.Account.Balances.FirstOrDefault(balance => string.Equals(balance.Asset, collateral.Asset, StringComparison.OrdinalIgnoreCase));
        var available = Math.Max(0, collateral.Available ?? balance?.Available ?? 0);
        return new BuyingPower(pair, collateral.Asset)
        {
            Notional = Decimals.Trim(Math.Round(available / collateral.InitialMarginRate, 8, MidpointRounding.ToZero)),
            MaxBuyAmount = MostOf(Side.Buy),
            MaxSellAmount = MostOf(Side.Sell),
            Timestamp = funds.Account.Timestamp,
        };

        decimal MostOf(Side side)
        {
            var largest = new OrderRequest { TradingPair = pair, Side = side, Amount = Decimals.Max, Type = OrderType.Market, MaxSlippage = markets.Catalog.MaxSlippage };
            return funds.NewSheet(slots: null).Allot(largest, largest, rule, shrink: true).Request.Amount;
        }
    }

    private static OrderRequest Remainder(TrackedOrder order) => order.Terms with { Amount = order.RemainingAmount };

    private static bool IsOnBook(TrackedOrder order) => order is { IsAcknowledged: true, IsUntriggered: false, Terms: { Twap: null, NeverRests: false } };

    private static OrderSlots? SlotsOf(ConnectorState state, AccountReport account) =>
        (account.OpenOrderLimit ?? state.Account.OpenOrderLimit) is { } limit ? new OrderSlots(limit, state.Tracker.Orders.Live(), account.Positions) : null;

    private bool NeedsFunds(TrackedOrder order) => !order.Terms.ReduceOnly && markets.Catalog.Find(order.Terms.TradingPair) is not null;

    private async Task<Funds> ReadForBudgetAsync(IEnumerable<string> pairs, CancellationToken cancellationToken)
    {
        try
        {
            return await ReadAsync(pairs, cancellationToken);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ConnectorException($"The budget could not be drawn up: {VenueCalls.Describe(error)}", error);
        }
    }

    private async Task<Funds> ReadAsync(IEnumerable<string> wantedPairs, CancellationToken cancellationToken)
    {
        // The orders are listed before the account is read, so one that fills in between counts twice and is never missed.
        var venueReserves = venue.ReservesForOpenOrders;
        var open = gate.Read(state => state.Tracker.Orders.LiveParts().Where(NeedsFunds).ToLookup(order => venueReserves && IsOnBook(order), Remainder));
        var rules = open[false].Select(terms => terms.TradingPair).Concat(wantedPairs).Distinct().Select(markets.Get).ToList();
        var account = await calls.QueryAsync(venue.GetAccountAsync, cancellationToken);
        if (ages.WhyStale(account) is { } cause)
        {
            throw new InvalidOperationException(cause);
        }

        var read = await Task.WhenAll(rules.Select(rule => ReadMarketAsync(rule, cancellationToken)));
        return new Funds(account, read.ToDictionary(market => market.Rule.TradingPair), [.. open[true]], [.. open[false]]);
    }

    private async Task<Market> ReadMarketAsync(TradingRule rule, CancellationToken cancellationToken)
    {
        var collateral = await calls.QueryAsync(token => venue.GetCollateralTermsAsync(rule.TradingPair, token), cancellationToken);
        var prices = await watcher.WatchPricesAsync(rule.TradingPair, mayBeStale: false, cancellationToken);
        return new Market(rule, collateral, prices!.MarkPrice);
    }

    private sealed record Market(TradingRule Rule, CollateralTerms Collateral, decimal Mark);

    /// <summary>What was read, with the open orders that the available balance has paid for and those that it has not.</summary>
    private sealed record Funds(AccountReport Account, Dictionary<string, Market> Markets, List<OrderRequest> PaidFor, List<OrderRequest> Unpaid)
    {
        public BudgetSheet NewSheet(OrderSlots? slots)
        {
            var budgets = Markets.ToDictionary(each => each.Key, each => new MarketBudget(each.Value.Collateral, each.Value.Mark, PositionIn(each.Key)));
            var sheet = new BudgetSheet(Account, budgets, slots);
            PaidFor.ForEach(sheet.Note);
            Unpaid.ForEach(sheet.Reserve);
            return sheet;
        }

        private decimal PositionIn(string pair) => Account.Positions.FirstOrDefault(position => position.TradingPair == pair)?.Amount ?? 0;
    }
}
