using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

internal enum CommandKind
{
    Rest,
    Cancel,
    Take,
}

/// <summary>An order, whose id is its place in the stream, or a cancel, which repeats its order. Prices are in ticks and sizes in lots.</summary>
internal readonly record struct Command(CommandKind Kind, int Id, int Account, OrderSide Side, int Price, int Size);

/// <summary>The lots that a book traded, and the sum of price × size over what it was left with.</summary>
internal readonly record struct BookOutcome(long Volume, long RestingValue);
