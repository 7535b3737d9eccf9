namespace TradingConnectors.Local;

/// <summary>How often a fault fires in the profiles, and how long it lasts if it lasts at all.</summary>
internal readonly record struct FaultTraits(double HarshRate, int ShortestMilliseconds, int LongestMilliseconds)
{
    /// <summary>The faults that an exchange in the same process can have. The others need the sandbox.</summary>
    public static IReadOnlyList<Fault> InProcess { get; } = [.. Enum.GetValues<Fault>().Where(fault => fault <= Fault.HaltedChain)];

    public static FaultTraits Of(Fault fault) => fault switch
    {
        Fault.Latency => new(0.2, 10, 2_000),
        Fault.LostRequest or Fault.LostReply => new(0.02, 0, 0),
        Fault.LateRequest => new(0.02, 1, 10_000),
        Fault.RateLimitBefore or Fault.ServerErrorBefore or Fault.ServerErrorAfter => new(0.02, 0, 0),
        Fault.RateLimitAfter => new(0.01, 0, 0),
        Fault.RepeatedMessage => new(0.05, 1, 5_000),
        Fault.ReorderedMessage => new(0.05, 1, 3_000),
        Fault.DroppedMessage => new(0.02, 0, 0),
        Fault.CutStream => new(0.001, 100, 5_000),
        Fault.SilentStream => new(0.0005, 5_000, 20_000),

        // A connector's promises assume that queries lag by no more than this.
        Fault.LaggingQueries => new(0.005, 1_000, 20_000),
        Fault.HaltedChain => new(0.002, 2_000, 40_000),
        Fault.LaggingNode => new(0.005, 1_000, 10_000),
        Fault.SequenceTaken => new(0.02, 0, 0),
        Fault.FillAfterCancel => new(0.05, 0, 0),
        _ => throw new ArgumentOutOfRangeException(nameof(fault), fault, "There is no such fault."),
    };

    public double RateIn(FaultProfile profile) => profile switch
    {
        FaultProfile.None => 0,
        FaultProfile.Mild => HarshRate / 10,
        FaultProfile.Harsh => HarshRate,
        _ => throw new ArgumentOutOfRangeException(nameof(profile), profile, "There is no such profile."),
    };
}
