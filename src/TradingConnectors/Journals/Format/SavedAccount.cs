namespace TradingConnectors.Journals;

/// <summary>Whose journal it is, how far its numbers have counted, and where the kill switch stands.</summary>
internal sealed record SavedHeader(string Venue, string Account, string StreamId, long LastSequence, long LastSerial, TradingMode Mode = TradingMode.Active)
{
    /// <summary>When the profit rows began. Null before the first start, and in versions 1 and 2, which have none.</summary>
    public DateTimeOffset? ProfitSince { get; init; }

    public SavedLossLimits? LossLimits { get; init; }
}

/// <summary>The account as the journalled fills leave it, and the times on the exchange's clock from which to catch up.</summary>
internal sealed record SavedAccount(
    DateTimeOffset Baseline,
    DateTimeOffset FillsReadUpTo,
    IReadOnlyList<Balance> Balances,
    IReadOnlyList<SavedHolding> Holdings,
    SavedFunding Funding,
    DateTimeOffset? TradeHorizon = null,
    string? HistoryId = null)
{
    public static SavedAccount Of(ConnectorState state, string? historyId) => new(
        state.Tracker.Baseline,
        state.Tracker.FillsReadUpTo,
        state.Account.Balances,
        [.. state.Account.Positions.Holdings.Select(held => new SavedHolding(held.Position, held.LastFillAt, held.AgreedAt, held.CorrectedAt, held.FillMissingSince))],
        new(state.Funding.CompleteUpTo, [.. state.Funding.Raised.Select(payment => new SavedPayment(payment.TradingPair, payment.Time))]),
        state.Tracker.TradeHorizon,
        historyId);

    public void Restore(ConnectorState state)
    {
        state.Tracker.RestoreTimes(Baseline, FillsReadUpTo);
        state.Funding.Restore(Funding.CompleteUpTo, Funding.Raised.Select(payment => (payment.TradingPair, payment.Time)));
        state.Account.Restore(FillsReadUpTo, Balances, Holdings.Select(held => new PositionLedger.Holding
        {
            Position = held.Position,
            LastFillAt = held.LastFillAt,
            AgreedAt = held.AgreedAt,
            CorrectedAt = held.CorrectedAt,
            FillMissingSince = held.FillMissingSince,
        }));
    }
}

internal sealed record SavedHolding(Position Position, DateTimeOffset LastFillAt, DateTimeOffset AgreedAt, DateTimeOffset CorrectedAt, DateTimeOffset? FillMissingSince = null);

internal sealed record SavedFunding(DateTimeOffset CompleteUpTo, IReadOnlyList<SavedPayment> Raised);

internal sealed record SavedPayment(string TradingPair, DateTimeOffset Time);

/// <summary>A fill that has been counted, with the serial of its order if that was known.</summary>
internal sealed record SavedTrade(DateTimeOffset Time, long? Order = null);

/// <summary>An order that is not tracked. The stored format calls it a stray.</summary>
internal sealed record SavedStray(decimal Executed, bool HasEnded);
