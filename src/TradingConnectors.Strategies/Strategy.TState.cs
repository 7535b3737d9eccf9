using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace TradingConnectors;

/// <summary>
/// A strategy with state that survives a crash, if its connector has a journal. The state is stored after each callback that changes
/// it, no later than that callback's orders, so that no decision is lost or acted on twice.
/// </summary>
/// <typeparam name="TState">A class whose public properties and fields are saved as JSON. It may hold order ids.</typeparam>
public abstract class Strategy<TState> : Strategy
    where TState : class, new()
{
    private const string NeedsReflection = "The state is saved by reflection. Pass a JsonSerializerContext to the other constructor instead.";

    private readonly JsonStateSlot<TState> _slot;

    /// <summary>Makes a strategy whose state is saved by reflection.</summary>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    protected Strategy() => _slot = new(StateJson.ByReflection());

    /// <summary>Makes a strategy for a trimmed or ahead-of-time compiled program.</summary>
    /// <param name="json">A source-generated context that covers <typeparamref name="TState"/>.</param>
    protected Strategy(JsonSerializerContext json)
    {
        ArgumentNullException.ThrowIfNull(json);
        _slot = new(StateJson.From(json));
    }

    /// <summary>The state: new in the first run, and restored before <see cref="Strategy.OnStart"/> in later ones. Change it only in callbacks.</summary>
    public TState State
    {
        get => _slot.Value;
        protected set => _slot.Value = value ?? throw new ArgumentNullException(nameof(value));
    }

    internal override StateSlot StateSlot => _slot;
}
