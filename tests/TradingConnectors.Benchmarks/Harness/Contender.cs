namespace TradingConnectors.Benchmarks;

/// <summary>One side of a comparison. A round sets up and checks as it likes: only what it gives to the <see cref="Round"/> counts.</summary>
internal sealed class Contender(string name, Func<Round, Task> play)
{
    public Contender(string name, Action<Round> play)
        : this(name, round =>
        {
            play(round);
            return Task.CompletedTask;
        })
    {
    }

    public string Name { get; } = name;

    /// <summary>The timed rounds so far.</summary>
    public Timing Timing { get; } = new(name);

    public async Task<Round> PlayAsync()
    {
        var round = new Round();
        await play(round);
        Check.That(round.Operations > 0, $"A round of {Name} timed nothing.");
        return round;
    }
}
