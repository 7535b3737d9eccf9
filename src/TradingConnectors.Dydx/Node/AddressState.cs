using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Dydx;

/// <summary>What a node keeps for an address whatever the subaccount, and what all venues of this process therefore share.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its semaphores hold no handle, and a call may outlive its venue.")]
internal sealed class AddressState
{
    private static readonly Dictionary<(Uri Node, string Address), AddressState> InUse = [];

    private readonly (Uri Node, string Address) _key;
    private readonly HashSet<object> _users = [];
    private int _waitingExits;

    private AddressState((Uri Node, string Address) key)
    {
        _key = key;
    }

    /// <summary>Held from signing a stateful transaction until the node has answered.</summary>
    public SemaphoreSlim Turn { get; } = new(1);

    /// <summary>Held by a stateful placement other than an exit before it asks for the turn, so that an exit waits behind one at most.</summary>
    public SemaphoreSlim PlacementTurn { get; } = new(1);

    /// <summary>The sequence that the node expects, or null if it has to be read. The turn guards it.</summary>
    public ulong? NextSequence { get; set; }

    /// <summary>Held from finding room for a stateful order until it has been charged.</summary>
    public Lock StatefulGate { get; } = new();

    /// <summary>Whether an exit waits for room among the stateful orders, which no other order may then take.</summary>
    public bool HasWaitingExit => Volatile.Read(ref _waitingExits) > 0;

    public BlockWindow StatefulOrders { get; } = new();

    public BlockWindow ShortTermMessages { get; } = new();

    public static AddressState Join(Uri node, string address, object user)
    {
        lock (InUse)
        {
            var state = InUse[(node, address)] = InUse.GetValueOrDefault((node, address)) ?? new AddressState((node, address));
            state._users.Add(user);
            return state;
        }
    }

    public void CountWaitingExits(int change) => Interlocked.Add(ref _waitingExits, change);

    /// <summary>The state goes with its last user, because the next may find another chain at the same URL. Leaving twice is harmless.</summary>
    public void Leave(object user)
    {
        lock (InUse)
        {
            if (_users.Remove(user) && _users.Count == 0)
            {
                InUse.Remove(_key);
            }
        }
    }
}
