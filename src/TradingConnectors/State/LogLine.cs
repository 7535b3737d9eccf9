namespace TradingConnectors.State;

/// <summary>Something that a transition wants logged. Telemetry has the words and the levels.</summary>
internal abstract record LogLine
{
    internal sealed record Ready : LogLine;

    internal sealed record NotReady(string Cause) : LogLine;

    internal sealed record StreamLost(string Cause) : LogLine;

    internal sealed record Overfilled(ClientOrderId Order, decimal Executed, decimal Amount) : LogLine;

    internal sealed record FillOfFailedOrder(string TradeId, ClientOrderId Order) : LogLine;

    internal sealed record ImpossibleFill(FillReport Fill) : LogLine;

    internal sealed record FillsOverdue(ClientOrderId Order) : LogLine;

    internal sealed record ListedAfterEnd(ClientOrderId Order) : LogLine;

    internal sealed record PositionCorrected(string Pair, decimal Tracked, decimal Reported) : LogLine;

    internal sealed record PairHeldBack(ClientOrderId Order, string Pair) : LogLine;

    internal sealed record ModeChanged(TradingMode Mode) : LogLine;

    internal sealed record JournalFailed(string Cause) : LogLine;

    internal sealed record JournalRecovered : LogLine;
}
