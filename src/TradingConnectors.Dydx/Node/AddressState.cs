using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Dydx;

/// <summary>What a node keeps for an address whatever the subaccount, and what all venues of this process therefore share.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as the process, and its semaphores hold no handle.")]
internal sealed class AddressState
{
    private static readonly ConcurrentDictionary<(Uri Node, string Address), AddressState> Known = new();

    /// <summary>Held from signing a stateful transaction until the node has answered.</summary>
    public SemaphoreSlim Turn { get; } = new(1);

    /// <summary>Held by a stateful placement before it asks for the turn, so that a cancel waits behind one at most.</summary>
    public SemaphoreSlim PlacementTurn { get; } = new(1);

    /// <summary>The sequence that the node expects, or null if it has to be read. The turn guards it.</summary>
    public ulong? NextSequence { get; set; }

    public BlockWindow StatefulOrders { get; } = new();

    public BlockWindow ShortTermMessages { get; } = new();

    public static AddressState Of(Uri node, string address) => Known.GetOrAdd((node, address), _ => new AddressState());
}
