namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The Hyperliquid side in a state file. The background traders are not in it, and start afresh.</summary>
internal sealed record SavedExchange(long Start, long Now, Counters Counters, SavedMarket[] Markets, SavedAccount[] Accounts, SavedSigner[] Signers)
{
    // A sandbox that was killed went on after its last save, and the ids that it gave out then must not come again.
    private const ulong IdGap = 10_000_000;

    /// <summary>The markets that were listed after those of the options, in their order. Version 1 has none.</summary>
    public SavedMarketOptions[]? LaterMarkets { get; init; }

    public bool HasUnifiedAccounts { get; init; }

    /// <summary>A copy that shares nothing changeable with the state.</summary>
    public static SavedExchange Of(ExchangeState state) => new(
        state.Start,
        state.Now,
        state.Counters with { },
        [.. state.Listing.Markets.Select(SavedMarket.Of)],
        [.. state.Registry.Accounts.Select(account => SavedAccount.Of(account, state))],
        [.. state.Registry.Signers.Select(signer => new SavedSigner(signer.Address, signer.Account.Address, signer.AgentName, signer.ValidUntil, [.. signer.Nonces.Used]))])
    {
        LaterMarkets = [.. state.Listing.Markets.Skip(state.Options.Markets.Count).Select(market => SavedMarketOptions.Of(market.Settings))],
        HasUnifiedAccounts = state.Options.Hyperliquid.UnifiedAccounts,
    };

    /// <summary>Fills a new state that has the same markets and accounts in its options.</summary>
    /// <exception cref="InvalidDataException">The accounts were of the other mode, whose balances mean something else.</exception>
    public void Restore(ExchangeState state, bool wasCutShort)
    {
        if (HasUnifiedAccounts != state.Options.Hyperliquid.UnifiedAccounts)
        {
            throw new InvalidDataException($"It does not fit the options: it was written with Hyperliquid.UnifiedAccounts {(HasUnifiedAccounts ? "on" : "off")}.");
        }

        foreach (var market in LaterMarkets ?? [])
        {
            state.Listing.Add(new()
            {
                TradingPair = market.Pair,
                Price = market.Price,
                SizeDecimals = market.SizeDecimals,
                MaxLeverage = market.MaxLeverage,
                Collateral = market.Collateral,
                IsolatedOnly = market.IsolatedOnly,
            });
        }

        var gap = wasCutShort ? IdGap : 0;
        state.AdvanceTo(Now);
        state.Counters = Counters with
        {
            LastOrderId = Counters.LastOrderId + gap,
            LastTwapId = Counters.LastTwapId + gap,
            LastLiquidationId = Counters.LastLiquidationId + gap,
        };
        Array.ForEach(Markets, market => market.Restore(state.Listing));
        var resting = Accounts.SelectMany(account => account.Restore(state)).ToList();
        resting.OrderBy(each => each.Arrival).Select(each => each.Order).ToList().ForEach(OrderLedger.Rest);
        state.Twaps.Sort((left, right) => left.Id.CompareTo(right.Id));
        state.Registry.ReplaceSigners(Signers.Select(signer => signer.Restore(state.Registry)));
    }
}

internal sealed record SavedSigner(string Address, string Account, string? AgentName, long ValidUntil, ulong[] Nonces)
{
    public Signer Restore(Registry registry)
    {
        var signer = new Signer(Address, registry.Find(Account)!, AgentName, ValidUntil);
        signer.Nonces.Used.UnionWith(Nonces);
        return signer;
    }
}
