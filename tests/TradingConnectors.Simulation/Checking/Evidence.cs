namespace TradingConnectors.Simulation.Checking;

/// <summary>What a run left behind, as plain data, taken once the faults have stopped and the connector has had time to catch up.</summary>
public sealed record Evidence
{
    /// <summary>Every event in its JSON form, in the order received, across restarts.</summary>
    public required IReadOnlyList<string> Events { get; init; }

    public required IReadOnlyList<Placement> Placements { get; init; }

    /// <summary>The exchange's own record of the account, which started without orders or positions.</summary>
    public required ExchangeLedger Ledger { get; init; }

    /// <summary>The account as the connector shows it.</summary>
    public required AccountView Connector { get; init; }

    /// <summary>The client ids of the orders that the connector still calls unconfirmed.</summary>
    public IReadOnlyList<string> Unconfirmed { get; init; } = [];

    /// <summary>The exchange ids of the connector's live orders, by tag. An attached exit gets its id after its first event, and may have no other yet.</summary>
    public IReadOnlyDictionary<string, string> LiveIds { get; init; } = new Dictionary<string, string>();

    /// <summary>The times at which the exchange itself stood in an exit's way.</summary>
    public IReadOnlyList<Obstacle> Obstacles { get; init; } = [];

    /// <summary>Books, prices and balances that the connector served as fresh, or priced an order from.</summary>
    public IReadOnlyList<Reading> Readings { get; init; } = [];

    /// <summary>Whether every order has been told to cancel, so that none may be live.</summary>
    public bool IsAllCancelled { get; init; }
}

/// <summary>An order that the strategy asked the connector for.</summary>
public sealed record Placement
{
    /// <summary>The order's tag, which no other has.</summary>
    public required string Tag { get; init; }

    /// <summary>For a reduce-only order or a protective stop: when it was placed, on the clock of the events.</summary>
    public DateTimeOffset? ExitPlacedAt { get; init; }

    /// <summary>Whether the process died before any event told of it. It may then vanish, if it never reached the exchange.</summary>
    public bool WasCutOff { get; init; }

    /// <summary>Whether the connector took a cancel of it, which no crash may lose.</summary>
    public bool WasCancelled { get; init; }
}

public sealed record AccountView
{
    /// <summary>The positions by pair. A pair that is left out is flat.</summary>
    public required IReadOnlyDictionary<string, decimal> Positions { get; init; }

    public required decimal Balance { get; init; }
}
