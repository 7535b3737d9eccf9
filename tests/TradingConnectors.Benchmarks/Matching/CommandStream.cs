using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>
/// Seeded commands: 50% resting limit orders, 42% cancels of one that rests and 8% crossing IOC orders, with about
/// 1,000 orders resting on about 300 levels. Making it takes a plain book of its own, which says how a book must end.
/// </summary>
internal sealed class CommandStream
{
    public const int Accounts = 1_000;
    public const int MiddlePrice = 60_000;

    /// <summary>The commands in one sample, and in one block.</summary>
    public const int BatchSize = 1_000;

    private const int RestingOrders = 1_000;
    private const int PricesOnEachSide = 185;
    private const int LargestOrder = 100;

    private readonly Random _random = new(1);
    private readonly PlainBook _book = new();

    public CommandStream(int batches)
    {
        Commands = new Command[batches * BatchSize];
        var (orders, levels) = (0L, 0L);
        for (var id = 0; id < Commands.Length; id++)
        {
            Commands[id] = Next(id);
            _book.Apply(Commands[id]);
            orders += _book.Orders.Count;
            levels += _book.Levels;
        }

        MeanOrders = (double)orders / Commands.Length;
        MeanLevels = (double)levels / Commands.Length;
    }

    public Command[] Commands { get; }

    public BookOutcome Outcome => _book.Outcome;

    public double MeanOrders { get; }

    public double MeanLevels { get; }

    /// <summary>Times a player, which is given the index of each batch's first command.</summary>
    public void Time(Round round, Action<int> playBatch)
    {
        var first = 0;
        var play = () => playBatch(first);
        for (; first < Commands.Length; first += BatchSize)
        {
            round.Time(BatchSize, play);
        }
    }

    // The first commands fill the book.
    private Command Next(int id) => (id < RestingOrders ? 0 : _random.Next(100)) switch
    {
        < 50 => Rest(id),
        < 92 => _book.Orders[_random.Next(_book.Orders.Count)] with { Kind = CommandKind.Cancel },
        _ => Take(id),
    };

    private Command Rest(int id)
    {
        var (side, direction) = NextSide();
        var price = MiddlePrice - (direction * _random.Next(1, PricesOnEachSide + 1));
        return new(CommandKind.Rest, id, _random.Next(Accounts), side, price, _random.Next(1, LargestOrder + 1));
    }

    // The mix is level only if a taker ends one order on average, so takers grow and shrink with the book.
    private Command Take(int id)
    {
        var (side, direction) = NextSide();
        var price = _book.BestPriceFor(side) + (direction * _random.Next(8));
        var largest = Math.Max(1, (LargestOrder * 3 / 2) + ((_book.Orders.Count - RestingOrders) / 2));
        return new(CommandKind.Take, id, _random.Next(Accounts), side, price, _random.Next(1, largest + 1));
    }

    private (OrderSide Side, int Direction) NextSide() => _random.Next(2) == 0 ? (OrderSide.Buy, 1) : (OrderSide.Sell, -1);
}
