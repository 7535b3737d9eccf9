using System.Text.Json;

namespace TradingConnectors.Strategies;

/// <summary>Reads and writes a strategy's checkpoint, which is one text in the saved state of one connector. A text that cannot be used is never replaced.</summary>
internal sealed class CheckpointStore
{
    private const int MaxLength = 1_000_000;

    private readonly string _name;
    private readonly string _key;
    private readonly StateSlot? _state;
    private readonly IReadOnlyList<StrategyConnector> _connectors;

    public CheckpointStore(string name, StateSlot? state, IReadOnlyList<StrategyConnector> connectors)
    {
        (_name, _key, _state, _connectors) = (name, $"strategy/{name}", state, connectors);

        // The connectors may be given in another order than last time.
        Home = connectors.OrderByDescending(connector => (connector.Live.SavedState.IsDurable, connector.Live.SavedState.Get(_key) is not null)).First();
    }

    /// <summary>The connector that keeps the checkpoint.</summary>
    public StrategyConnector Home { get; }

    private string Remedy => $"It has been left as it is. To start afresh, remove the key '{_key}' from the SavedState of '{Home.Name}', or set another StrategyOptions.Name.";

    /// <summary>Restores the strategy's own state, and returns what was saved of the connectors.</summary>
    /// <exception cref="StrategyException">The checkpoint is damaged, of a newer version, or does not fit the state's class.</exception>
    public List<SavedConnector> Load()
    {
        if (Home.Live.SavedState.Get(_key) is not { } text)
        {
            return [];
        }

        var checkpoint = Parse(text);
        if (checkpoint.State is { } saved)
        {
            try
            {
                (_state ?? throw new JsonException("The class has no state any more.")).Restore(saved);
            }
            catch (Exception error)
            {
                throw new StrategyException($"The saved state of the strategy '{_name}' does not fit its class: {error.Message} {Remedy}", error);
            }
        }

        return checkpoint.Connectors;
    }

    /// <summary>Takes a copy of the strategy's own state for the next write, and says whether it has changed.</summary>
    /// <exception cref="StrategyException">It cannot be saved.</exception>
    public bool CaptureState()
    {
        try
        {
            return _state?.Capture() ?? false;
        }
        catch (Exception error)
        {
            throw new StrategyException($"The state of the strategy '{_name}' cannot be saved: {error.Message}", error);
        }
    }

    /// <exception cref="StrategyException">The checkpoint is too large.</exception>
    public void Write()
    {
        var checkpoint = new Checkpoint(Checkpoint.CurrentVersion, [.. _connectors.Select(SavedConnector.Of)], _state?.Captured);
        var text = JsonSerializer.Serialize(checkpoint, CheckpointJson.Default.Checkpoint);
        if (text.Length > MaxLength)
        {
            var orders = _connectors.Sum(connector => connector.View.OrderCount);
            throw new StrategyException(
                FormattableString.Invariant($"The state of the strategy '{_name}' and its {orders:N0} open orders take {text.Length:N0} characters of JSON, over the limit of {MaxLength:N0}."), null);
        }

        Home.Live.SavedState.Set(_key, text);
    }

    private Checkpoint Parse(string text)
    {
        try
        {
            // The version is read alone, since a later format need not fit this one's types.
            var root = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = 2 * StateJson.MaxDepth });
            if (root.GetProperty(nameof(Checkpoint.Version)).GetInt32() > Checkpoint.CurrentVersion)
            {
                throw new StrategyException($"The saved state of the strategy '{_name}' was written by a newer version of this library. {Remedy}", null);
            }

            var checkpoint = root.Deserialize(CheckpointJson.Default.Checkpoint)!;
            return checkpoint.Connectors.TrueForAll(IsWhole) ? checkpoint : throw new JsonException("A list holds null.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new StrategyException($"The saved state of the strategy '{_name}' is damaged: {error.Message} {Remedy}", error);
        }
    }

    private static bool IsWhole(SavedConnector? saved) =>
        saved is not null && saved.Orders.Concat<object?>(saved.Positions).Concat(saved.Balances).Concat(saved.Candles).All(entry => entry is not null);
}
