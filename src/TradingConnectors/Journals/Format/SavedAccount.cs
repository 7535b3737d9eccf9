using TradingConnectors.Runtime;

namespace TradingConnectors.Journals;

/// <summary>Whose journal it is, how far its numbers have counted, and where the kill switch stands.</summary>
internal sealed record SavedHeader(string Venue, string Account, string StreamId, long LastSequence, long LastSerial, TradingMode Mode = TradingMode.Active);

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
    /// <summary>Null until the account has been read or resumed.</summary>
    public static SavedAccount? Of(ConnectorCore core) => core.Status.HasBaseline
        ? new(core.Tracker.Baseline, core.Tracker.FillsReadUpTo, core.Account.Balances, core.Account.Positions.Save(), core.Funding.Save(), core.Tracker.TradeHorizon, core.HistoryId)
        : null;
}

internal sealed record SavedHolding(Position Position, DateTimeOffset LastFillAt, DateTimeOffset AgreedAt, DateTimeOffset CorrectedAt, DateTimeOffset? FillMissingSince = null);

internal sealed record SavedFunding(DateTimeOffset CompleteUpTo, IReadOnlyList<SavedPayment> Raised);

internal sealed record SavedPayment(string TradingPair, DateTimeOffset Time);

/// <summary>A fill that has been counted, with the serial of its order if that was known.</summary>
internal sealed record SavedTrade(DateTimeOffset Time, long? Order = null);

internal sealed record SavedStray(decimal Executed, bool HasEnded);
