namespace TradingConnectors.Engine;

/// <summary>Something that happened. An optimistic event tells of the book between blocks; a committed one is final.</summary>
internal abstract record EngineEvent;

/// <summary>Closes a block's committed events. The optimistic events of placing its orders and of liquidating follow.</summary>
internal sealed record BlockCommitted(BlockHeight Height, BlockTime Time) : EngineEvent;

/// <summary>All that was not committed is gone, as the events just before have told. Those of rebuilding the book follow.</summary>
internal sealed record Restarted : EngineEvent;
