using System.Diagnostics;
using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Plays steps against an engine of its own.</summary>
internal sealed class ScenarioPlayer
{
    private readonly OrderHistories _histories = new();
    private readonly List<ChainError> _failed = [];

    public ScenarioPlayer(Genesis genesis) => Engine = new(genesis, Observe);

    public MatchingEngine Engine { get; }

    /// <summary>One for each label so far, in the order of placing.</summary>
    public IReadOnlyList<OrderHistory> Histories => _histories.All;

    /// <summary>What failed inside the last step's blocks.</summary>
    public IReadOnlyList<ChainError> Failed => _failed;

    /// <summary>Returns the engine's refusal, if there is one.</summary>
    public ChainError? Play(Step step)
    {
        _failed.Clear();
        return step switch
        {
            PlaceStep place => Place(place),
            CancelStep cancel => Engine.Cancel(cancel.Cancellation),
            BatchCancelStep cancel => Engine.Cancel(cancel.Batch),
            BlockStep blocks => Commit(blocks),
            RestartStep => Restart(),
            _ => throw new UnreachableException(),
        };
    }

    private ChainError? Place(PlaceStep step)
    {
        var history = _histories.Begin(step.Label, step.Order, Engine);
        var refusal = Engine.Place(step.Order);
        if (refusal is not null)
        {
            history.Reject();
        }

        return refusal;
    }

    private ChainError? Commit(BlockStep step)
    {
        foreach (var (market, price) in step.Prices)
        {
            Engine.SetOraclePrice(market, price);
        }

        foreach (var (market, status) in step.Statuses.OrderBy(change => change.Key.Value))
        {
            Engine.SetStatus(market, status);
        }

        for (var block = 0; block < step.Count; block++)
        {
            Engine.CommitBlock(Engine.Time + step.Seconds);
            _histories.AfterBlock(Engine);
        }

        return null;
    }

    private ChainError? Restart()
    {
        Engine.Restart();
        _histories.AfterRestart(Engine);
        return null;
    }

    private void Observe(EngineEvent happened)
    {
        _histories.Observe(happened);
        var error = happened switch
        {
            PlacementFailed failure => failure.Error,
            CancellationFailed failure => failure.Error,
            StatusChangeFailed failure => failure.Error,
            _ => null,
        };
        if (error is not null)
        {
            _failed.Add(error);
        }
    }
}
