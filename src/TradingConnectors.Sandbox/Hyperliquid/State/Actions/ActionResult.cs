namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What became of an action.</summary>
internal abstract record ActionResult
{
    public static ActionResult DoneUnless(string? refusal) => refusal is null ? new Done() : new Refused(refusal);

    public sealed record Done : ActionResult;

    public sealed record Refused(string Text) : ActionResult;

    public sealed record Orders(IReadOnlyList<Placement> Placements) : ActionResult;

    /// <summary>For each cancel, its error or null.</summary>
    public sealed record Cancels(IReadOnlyList<string?> Errors) : ActionResult;

    public sealed record TwapStarted(ulong Id, string? Error) : ActionResult;

    public sealed record TwapCancelled(string? Error) : ActionResult;
}

/// <summary>What became of one order in an action.</summary>
internal abstract record Placement
{
    public sealed record Resting(Order Order) : Placement;

    public sealed record Filled(Order Order) : Placement;

    public sealed record WaitingForFill : Placement;

    public sealed record WaitingForTrigger : Placement;

    public sealed record Failed(string Text) : Placement;
}
