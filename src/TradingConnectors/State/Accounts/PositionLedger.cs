namespace TradingConnectors.State;

/// <summary>
/// Positions as the fills add up. A reported position races with the fills, so it replaces ours only when the same
/// difference shows in two reports that cover all our fills.
/// </summary>
internal sealed class PositionLedger(EventSequence events, Effects effects)
{
    /// <summary>How long the search for a missing fill goes on after the position has been corrected without it.</summary>
    private static readonly TimeSpan SearchAfterCorrection = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, Holding> _holdings = [];
    private DateTimeOffset _comparedAt;

    /// <summary>A position has been replaced by the exchange's.</summary>
    public event Action<Position>? Corrected;

    /// <summary>Whether a difference is waiting for a second look.</summary>
    public bool HasDispute => _holdings.Values.Any(holding => holding.Dispute is not null);

    /// <summary>If a position suggests that a fill is missing: the last time at which it agreed with the exchange's.</summary>
    public DateTimeOffset? FillMissingSince => _holdings.Values.Min(holding => holding.FillMissingSince);

    public int OpenCount => _holdings.Values.Count(holding => holding.Position.Amount != 0);

    public IEnumerable<Holding> Holdings => _holdings.Values;

    public IReadOnlyList<Position> Open => [.. _holdings.Values.Select(holding => holding.Position).Where(position => position.Amount != 0)];

    public Position Of(string tradingPair) => _holdings.GetValueOrDefault(tradingPair)?.Position ?? Flat(tradingPair);

    /// <summary>The position counted towards a side, and as far that way as either the fills or the exchange's last report have it.</summary>
    public decimal Furthest(string tradingPair, Side side)
    {
        if (!_holdings.TryGetValue(tradingPair, out var holding))
        {
            return 0;
        }

        var (amount, unexplained) = (holding.Position.Amount, holding.Dispute?.Difference ?? 0);
        return side == Side.Buy ? amount + Math.Max(0, unexplained) : -amount - Math.Min(0, unexplained);
    }

    /// <summary>Whether the position equals that of the report with this time. Spot has none that could differ.</summary>
    public bool AgreesAt(string tradingPair, DateTimeOffset reportedAt) => !_holdings.TryGetValue(tradingPair, out var holding) || holding.AgreedAt == reportedAt;

    /// <summary>Whether the position was replaced by that of the report with this time.</summary>
    public bool WasCorrectedAt(string tradingPair, DateTimeOffset reportedAt) => _holdings.GetValueOrDefault(tradingPair)?.CorrectedAt == reportedAt;

    /// <summary>Whether the position has been corrected since this fill traded, and so includes it already.</summary>
    public bool Includes(FillReport fill) => fill.Timestamp <= _holdings.GetValueOrDefault(fill.TradingPair)?.CorrectedAt;

    /// <summary>Takes the starting positions, without events.</summary>
    public void Begin(AccountReport account)
    {
        _comparedAt = account.Timestamp;
        foreach (var position in account.Positions)
        {
            HoldingOf(position.TradingPair).Position = position;
        }
    }

    public void Restore(IEnumerable<Holding> holdings)
    {
        foreach (var holding in holdings)
        {
            _holdings[holding.Position.TradingPair] = holding;
        }
    }

    /// <summary>Applies the account's fill of that number.</summary>
    public void Apply(FillReport fill, long number)
    {
        var holding = HoldingOf(fill.TradingPair);
        holding.LastFill = number;
        holding.IsCostInDoubt |= fill.Timestamp < holding.LastFillAt;
        holding.LastFillAt = fill.Timestamp > holding.LastFillAt ? fill.Timestamp : holding.LastFillAt;
        if (fill.Timestamp > holding.CorrectedAt)
        {
            Set(holding, After(holding.Position, fill), isCorrection: false);
        }
    }

    /// <summary>Compares positions once the fills up to the report have been read.</summary>
    public void Compare(AccountReport account, long fillCountBefore)
    {
        var reported = new Dictionary<string, Position>();
        foreach (var position in account.Positions)
        {
            reported[position.TradingPair] = position;
            HoldingOf(position.TradingPair);
        }

        foreach (var (pair, holding) in _holdings)
        {
            if (holding.LastFill <= fillCountBefore && holding.LastFillAt <= account.Timestamp && account.Covers(pair))
            {
                Compare(holding, reported.GetValueOrDefault(pair) ?? Flat(pair), account.Timestamp);
            }
        }

        _comparedAt = account.Timestamp;
    }

    private static Position Flat(string tradingPair) => new() { TradingPair = tradingPair, Amount = 0 };

    private static Position After(Position before, FillReport fill)
    {
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        var amount = before.Amount + change;
        var entryPrice = before.EntryPrice;
        if (amount == 0)
        {
            entryPrice = 0;
        }
        else if (Math.Sign(amount) != Math.Sign(before.Amount))
        {
            entryPrice = fill.Price;
        }
        else if (Math.Sign(change) == Math.Sign(amount))
        {
            entryPrice += (fill.Price - entryPrice) * change / amount;
        }

        return before with { Amount = amount, EntryPrice = entryPrice };
    }

    private void Compare(Holding holding, Position reported, DateTimeOffset reportedAt)
    {
        var difference = reported.Amount - holding.Position.Amount;
        if (difference != 0)
        {
            holding.FillMissingSince ??= holding.AgreedAt;
            if (holding.Dispute is not { } first || first.Difference != difference || first.ReportedAt >= reportedAt)
            {
                holding.Dispute = (difference, reportedAt);
                return;
            }

            effects.Add(new LogLine.PositionCorrected(reported.TradingPair, holding.Position.Amount, reported.Amount));
            holding.CorrectedAt = reportedAt;
            Corrected?.Invoke(reported);
            Set(holding, reported, isCorrection: true);
        }

        holding.Dispute = null;
        holding.AgreedAt = reportedAt;

        // An exchange may weigh all that was ever opened, so the average cost of the fills stands while the amounts agree.
        if (holding.Position.EntryPrice == 0 || holding.IsCostInDoubt)
        {
            holding.Position = reported;
            holding.IsCostInDoubt = false;
        }

        if (reportedAt - holding.CorrectedAt > SearchAfterCorrection)
        {
            holding.FillMissingSince = null;
        }
    }

    private void Set(Holding holding, Position position, bool isCorrection)
    {
        holding.Position = position;
        events.Raise(new PositionChanged(position, isCorrection));
    }

    private Holding HoldingOf(string tradingPair)
    {
        if (!_holdings.TryGetValue(tradingPair, out var holding))
        {
            holding = new Holding { Position = Flat(tradingPair), AgreedAt = _comparedAt };
            _holdings[tradingPair] = holding;
        }

        return holding;
    }

    internal sealed class Holding
    {
        public required Position Position { get; set; }

        public long LastFill { get; set; }

        public DateTimeOffset LastFillAt { get; set; }

        /// <summary>Whether a fill came out of order, which the average cost depends on.</summary>
        public bool IsCostInDoubt { get; set; }

        public DateTimeOffset AgreedAt { get; set; }

        public DateTimeOffset? FillMissingSince { get; set; }

        /// <summary>By how much the exchange's last report differed from ours, if it did.</summary>
        public (decimal Difference, DateTimeOffset ReportedAt)? Dispute { get; set; }

        /// <summary>A fill up to this time is already inside the corrected position.</summary>
        public DateTimeOffset CorrectedAt { get; set; }
    }
}
