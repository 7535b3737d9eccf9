namespace TradingConnectors.Simulation.Deciding;

/// <summary>
/// All that a strategy has heard and decided, in all its runs, kept outside the bot. Each step names the one before it, and the
/// strategy's state names the last. A crash that loses state leaves a dead branch, so the steps that lead to the final state are
/// what the strategy remembers.
/// </summary>
internal sealed class History
{
    private readonly List<(int? Previous, Step Step)> _steps = [];

    public IEnumerable<Step> All => _steps.Select(each => each.Step);

    public int Add(int? previous, Step step)
    {
        _steps.Add((previous, step));
        return _steps.Count - 1;
    }

    public List<Step> LeadingTo(int? last)
    {
        List<Step> path = [];
        for (var index = last; index is { } at; index = _steps[at].Previous)
        {
            path.Add(_steps[at].Step);
        }

        path.Reverse();
        return path;
    }
}

internal abstract record Step;

/// <summary>The first run found a connector at this event.</summary>
internal sealed record Began(string Connector, long Sequence) : Step;

internal sealed record Heard(ConnectorEvent Event) : Step;

internal sealed record SawCandle(DateTimeOffset OpenTime, bool WasMissed) : Step;

/// <summary>The request has a tag that no other has, not even the same decision made again after a crash.</summary>
internal sealed record Placed(string Connector, OrderRequest Request, DateTimeOffset At) : Step;

internal sealed record Cancelled(string Tag) : Step;
