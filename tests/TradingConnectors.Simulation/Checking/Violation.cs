namespace TradingConnectors.Simulation.Checking;

public enum Rule
{
    NoOrderTwice,
    NoUnknownOrder,
    NoFalseFailure,
    EveryFillOnce,
    EveryPaymentOnce,
    EventsInOrder,
    TrueEnding,
    TrueModification,
    UnbrokenSequence,
    EveryOrderSettled,
    SameAccount,
    WayOutOpen,
    NothingStale,
    NoDecisionTwice,
    NoDecisionLost,
    NoStaleOrder,
    EveryEventOnce,
    EveryCandleOnce,
    AsOfEvent,
    Floor,

    /// <summary>Nothing threw, logged an error or left the simulation's thread.</summary>
    CleanRun,
}

public sealed record Violation(Rule Rule, string Detail)
{
    public static Violation Of(Rule rule, FormattableString detail) => new(rule, FormattableString.Invariant(detail));

    public override string ToString() => $"{Rule}: {Detail}";
}
