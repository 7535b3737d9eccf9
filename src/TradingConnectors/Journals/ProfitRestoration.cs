namespace TradingConnectors.Journals;

/// <summary>Fills a ledger from a journal. Versions 1 and 2 have no profit rows, so there it is worked out from the events that are left.</summary>
internal static class ProfitRestoration
{
    public static void Restore(Journal journal, SavedState saved, ProfitLedger ledger)
    {
        if (saved.Header?.ProfitSince is { } since)
        {
            ledger.Restore(since, saved.Profits.Select(row => row.Build()));
        }
        else if (saved is { Header: { } header, Account: { } account })
        {
            Replay(() => JournalFormat.ReadEvents(journal, header), account, saved.HeldFills, ledger);
        }
    }

    private static void Replay(Func<IEnumerable<ConnectorEvent>> events, SavedAccount account, List<FillReport> heldFills, ProfitLedger ledger)
    {
        var openings = account.Holdings.ToDictionary(held => held.Position.TradingPair, held => new Opening(held.Position));

        // A held fill that a correction includes will not move the position when it is raised.
        foreach (var fill in heldFills.Where(fill => account.Holdings.Any(held => held.Position.TradingPair == fill.TradingPair && fill.Timestamp > held.CorrectedAt)))
        {
            openings[fill.TradingPair].Amount -= Change(fill);
        }

        var asSaved = openings.Values.Select(opening => opening.Position).ToList();
        var since = account.Baseline;
        try
        {
            foreach (var (index, raised) in events().Index())
            {
                since = index == 0 && raised.Sequence > 1 ? raised.Timestamp : since;
                Unwind(raised, openings);
            }
        }
        catch (JournalException)
        {
            // A damaged event must not keep the bot from its orders. The profit then counts from here.
            ledger.Begin(account.FillsReadUpTo, asSaved);
            return;
        }

        ledger.Begin(since, openings.Values.Select(opening => opening.Position));
        foreach (var raised in events())
        {
            if (FillOf(raised) is { } fill)
            {
                ledger.Apply(fill, (raised as OrderFilled)?.Tag);
            }
            else if (raised is FundingPaid paid)
            {
                ledger.Apply(paid.Report);
            }
        }
    }

    private static void Unwind(ConnectorEvent raised, Dictionary<string, Opening> openings)
    {
        if (FillOf(raised) is { } fill && openings.TryGetValue(fill.TradingPair, out var opening))
        {
            opening.Amount -= Change(fill);
            opening.FirstFill ??= fill;
        }
        else if (raised is PositionChanged { Position: var position } && openings.TryGetValue(position.TradingPair, out opening))
        {
            opening.FirstPosition ??= position;
        }
    }

    private static FillReport? FillOf(ConnectorEvent raised) => (raised as OrderFilled)?.Report ?? (raised as ExternalFill)?.Report;

    private static decimal Change(FillReport fill) => fill.Side == Side.Buy ? fill.Amount : -fill.Amount;

    /// <summary>The position before the oldest event: the saved one, less every fill.</summary>
    private sealed class Opening(Position saved)
    {
        public decimal Amount { get; set; } = saved.Amount;

        public FillReport? FirstFill { get; set; }

        public Position? FirstPosition { get; set; }

        public Position Position => saved with { Amount = Amount, EntryPrice = Amount == 0 ? 0 : EntryPrice };

        // The first fill and the position after it give the entry price away, unless that fill closed the position. Its own price stands in then.
        private decimal EntryPrice => (FirstFill, FirstPosition) switch
        {
            (null, _) => saved.EntryPrice,
            ({ } fill, { } after) when after.Amount == Amount + Change(fill) && Math.Sign(after.Amount) == Math.Sign(Amount) => Math.Sign(Change(fill)) == Math.Sign(Amount)
                ? Math.Round(((after.Amount * after.EntryPrice) - (Change(fill) * fill.Price)) / Amount, 12)
                : after.EntryPrice,
            ({ } fill, _) => fill.Price,
        };
    }
}
