namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account. Its margins are in the order of the dexes, and its spot balances in that of the tokens.</summary>
internal sealed record SavedAccount(
    string Address,
    decimal Deposit,
    decimal Volume,
    bool HasReferrer,
    Dictionary<string, decimal> Builders,
    RequestAllowance Requests,
    CancelSchedule CancelSchedule,
    decimal[] Margins,
    SavedSpotBalance[] Spot,
    SavedPosition[] Positions,
    SavedFundingPayment[] Fundings,
    SavedOrders Orders,
    SavedTwaps Twaps)
{
    public DailyActions? DailyActions { get; init; }

    public static SavedAccount Of(Account account, ExchangeState state) => new(
        account.Address,
        account.Deposit,
        account.Volume,
        account.HasReferrer,
        new(account.Builders),
        account.Requests with { },
        account.CancelSchedule with { },
        [.. state.Listing.Dexes.Select(dex => account.Margin(dex).Balance)],
        [.. state.Listing.Tokens.Select(account.Spot).Select(balance => new SavedSpotBalance(balance.Total, balance.Cost))],
        [.. state.Listing.Markets.Where(market => !market.IsSpot).Select(market => SavedPosition.Of(account.Position(market)))],
        [.. account.Fundings.Select(payment => new SavedFundingPayment(payment.Market.Asset, payment.Amount, payment.Size, payment.Rate, payment.Time))],
        SavedOrders.Of(account),
        SavedTwaps.Of(account, state.Twaps))
    {
        DailyActions = account.DailyActions with { },
    };

    /// <summary>Returns the orders that are to rest again, which must wait their turn among those of all accounts.</summary>
    public IEnumerable<(Order Order, long Arrival)> Restore(ExchangeState state)
    {
        var account = state.Registry.Find(Address)!;
        account.Deposit = Deposit;
        account.Volume = Volume;
        account.HasReferrer = HasReferrer;
        account.Requests = Requests;
        account.DailyActions = DailyActions ?? new();
        account.CancelSchedule = CancelSchedule;
        Builders.ToList().ForEach(builder => account.Builders.Add(builder.Key, builder.Value));
        RestoreFunds(account, state.Listing);
        Twaps.Restore(account, state);
        return Orders.Restore(account, state.Listing);
    }

    private void RestoreFunds(Account account, Listing listing)
    {
        foreach (var dex in listing.Dexes)
        {
            account.Margin(dex).Balance = Margins[dex.Index];
        }

        foreach (var token in listing.Tokens)
        {
            (account.Spot(token).Total, account.Spot(token).Cost) = Spot[token.Index];
        }

        Array.ForEach(Positions, position => position.Restore(account.Position(listing.FindAsset(position.Asset)!)));
        account.Fundings.AddRange(Fundings.Select(payment => new FundingPayment(listing.FindAsset(payment.Asset)!, payment.Amount, payment.Size, payment.Rate, payment.Time)));
    }
}

/// <summary>What is on hold follows from the resting orders.</summary>
internal sealed record SavedSpotBalance(decimal Total, decimal Cost);

internal sealed record SavedFundingPayment(uint Asset, decimal Amount, decimal Size, decimal Rate, long Time);

internal sealed record SavedPosition(
    uint Asset, decimal Size, decimal Cost, int Leverage, bool IsIsolated, decimal IsolatedMargin, decimal FundingAllTime, decimal FundingSinceOpen, decimal FundingSinceChange)
{
    public static SavedPosition Of(Position position) => new(
        position.Market.Asset,
        position.Size,
        position.Cost,
        position.Leverage,
        position.IsIsolated,
        position.IsolatedMargin,
        position.FundingPaid.AllTime,
        position.FundingPaid.SinceOpen,
        position.FundingPaid.SinceChange);

    public void Restore(Position position)
    {
        position.Size = Size;
        position.Cost = Cost;
        position.Leverage = Leverage;
        position.IsIsolated = IsIsolated;
        position.IsolatedMargin = IsolatedMargin;
        position.FundingPaid = (FundingAllTime, FundingSinceOpen, FundingSinceChange);
    }
}
