namespace TradingConnectors.Engine;

/// <summary>
/// Committed state, in an order that does not depend on history: all that survives a restart, and all that is saved.
/// It shares parts with the chain that it was taken from, so it must be used before that chain goes on.
/// </summary>
/// <param name="Genesis">The rules and markets, with the height, time, balances and fund of the moment.</param>
internal sealed record Snapshot(Genesis Genesis)
{
    public ExactInt Fees { get; init; }

    public ExactInt FundingPool { get; init; }

    public BlockHeight WithdrawalsOpenAt { get; init; }

    /// <summary>A market that is not listed is as its spec starts it.</summary>
    public IReadOnlyList<MarketSnapshot> Markets { get; init; } = [];

    /// <summary>In the order of being stored or triggered.</summary>
    public IReadOnlyList<StoredOrder> Orders { get; init; } = [];

    public IReadOnlyList<FillAmount> FillAmounts { get; init; } = [];

    public static Snapshot Of(Chain chain)
    {
        var state = chain.State;
        var genesis = state.Rules with
        {
            Height = state.Height,
            Time = state.Time,
            InsuranceFund = state.Treasury.InsuranceFund,
            Markets = [.. state.Markets.Select(market => market.Spec)],
            Subaccounts = [.. state.Subaccounts.Where(each => !each.Committed.IsEmpty).Order(Subaccount.ById).Select(BalancesOf)],
        };
        var filled = state.Records.All.Where(record => record.Id.IsShortTerm && !record.CommittedFilled.IsZero);
        return new(genesis)
        {
            Fees = state.Treasury.Fees,
            FundingPool = state.Treasury.FundingPool,
            WithdrawalsOpenAt = state.WithdrawalsOpenAt,
            Markets = [.. state.Markets.Select(market => new MarketSnapshot(market.Spec.Id, market.Status, market.OraclePrice, market.Funding))],
            Orders = [.. chain.Store.List().Select(StoredOrder.Of)],
            FillAmounts = [.. filled.OrderBy(record => record.Id, OrderId.Order).Select(record => new FillAmount(record.Id, record.CommittedFilled, record.CommittedUntil))],
        };
    }

    /// <summary>Makes a chain in this state but for its orders, without raising an event.</summary>
    /// <exception cref="ArgumentException">The markets or subaccounts are not valid.</exception>
    public Chain RestoreBalances(Action<EngineEvent> emit, ChangeFeed changes)
    {
        var state = new ChainState(Genesis, emit, changes) { WithdrawalsOpenAt = WithdrawalsOpenAt };
        var chain = new Chain(state);
        state.Treasury.Fees = Fees;
        state.Treasury.FundingPool = FundingPool;
        RestoreMarkets(state);
        foreach (var opening in Genesis.Subaccounts)
        {
            chain.Ledger.Open(opening);
        }

        return chain;
    }

    /// <summary>Stores the orders and fill amounts, which must be consistent. The books stay empty.</summary>
    public void RestoreOrders(Chain chain)
    {
        foreach (var stored in Orders)
        {
            chain.Store.Put(chain.State.GetSubaccount(stored.Order.Id.Subaccount).Add(stored.Order.Id), stored);
        }

        foreach (var amount in FillAmounts)
        {
            chain.ShortTerm.Restore(amount);
        }
    }

    private static GenesisSubaccount BalancesOf(Subaccount subaccount) =>
        new(subaccount.Id, subaccount.Committed.Usdc, subaccount.Committed.CopyPositions()) { UnsettledFunding = subaccount.Committed.UnsettledFunding };

    private void RestoreMarkets(ChainState state)
    {
        foreach (var spec in Genesis.Markets)
        {
            state.AddMarket(spec);
        }

        foreach (var saved in Markets)
        {
            var market = state.GetMarket(saved.Id);
            market.Status = saved.Status;
            market.Funding = saved.Funding;
            market.SetOraclePrice(saved.OraclePrice);
        }
    }
}

/// <summary>What blocks have changed of a market.</summary>
internal sealed record MarketSnapshot(MarketId Id, MarketStatus Status, ulong OraclePrice, MarketFunding Funding);

/// <summary>What has filled under a short-term id, and the block that forgets it.</summary>
internal sealed record FillAmount(OrderId Id, Quantums Filled, BlockHeight Until);
